//! Caps on what a long run of equal items costs under the guard.
//!
//! Where Best Fit's bins on such a run earn less than they cost, the guard diverts nearly every item.
//! No other item comes to share their bins, so at worst each container takes a bin of its own. The
//! bins per item are then linear in the portions of one mode, and a cap is one row of a step's program.

use ah_core::{Fraction, Parameters};

use crate::{
    design::{Class, Design, Mode},
    search::TuneError,
    settings::Tuner,
};

/// Floating point aims below a limit by this part of it, which leaves room to round the shares.
const MARGIN: f64 = 2e-5;

/// A run of one size, at most `up_to`, may take 1 + `cost` times the bins of Best Fit.
#[derive(Clone, Debug)]
pub(crate) struct RunCap {
    pub up_to: Fraction,
    pub cost: Fraction,
}

/// The set itself if it keeps the caps, and otherwise the same with enough items in full containers.
pub(crate) fn capped(tuner: &Tuner, set: Parameters) -> Result<Parameters, TuneError> {
    if tuner.fill.is_none() && !tuner.run_caps.is_empty() {
        return Err(TuneError::RunCapWithoutFill);
    }
    if check(tuner, &set).is_ok() {
        return Ok(set);
    }
    let mut design = Design::new(&set, []);
    enforce(tuner, &mut design);
    let set = design.round(&tuner.name).unwrap_or(set);
    check(tuner, &set).map(|()| set)
}

/// Decides exactly whether a set keeps the caps.
pub(crate) fn check(tuner: &Tuner, set: &Parameters) -> Result<(), TuneError> {
    let tiny = set.tiny();
    let sand = tiny.modes().map(|mode| {
        let loads = mode.containers.iter().map(|c| &c.share * (&c.volume - &tiny.upper));
        (const { &Fraction::ZERO }, &tiny.upper, loads.sum::<Fraction>())
    });
    let others = set.classes().iter().flat_map(|class| {
        class.modes().map(|mode| {
            let items = mode.containers.iter().map(|c| &c.share * Fraction::from(c.items));
            (&class.lower, &class.upper, items.sum::<Fraction>())
        })
    });
    // The content is that of a mode's average container.
    for (lower, upper, content) in others.chain(sand) {
        if limit(tuner, lower, upper).is_some_and(|limit| limit * content < Fraction::ONE) {
            return Err(TuneError::RunCapUnmet { lower: lower.clone(), upper: upper.clone() });
        }
    }
    Ok(())
}

/// In each mode that is over its limit, moves just enough items into the fullest container.
pub(crate) fn enforce(tuner: &Tuner, design: &mut Design) {
    for class in &mut design.classes {
        class.modes = class.modes.iter().map(|mode| within_limit(tuner, class, mode)).collect();
    }
}

fn within_limit(tuner: &Tuner, class: &Class, mode: &Mode) -> Mode {
    let mut mode = mode.clone();
    let Some(room) = room(tuner, class, &mode).filter(|&room| room < 0.0) else { return mode };
    let fullest = if class.is_tiny() {
        Fraction::ONE
    } else {
        (Fraction::ONE / &class.upper).floor() * &class.upper
    };
    let most_saved = class.containers(&mode) - 1.0 / class.content(&fullest).to_f64();
    let moved = if most_saved > -room { -room / most_saved } else { 1.0 };
    mode.kinds.iter_mut().for_each(|kind| kind.portion *= 1.0 - moved);
    mode.offer(fullest, moved);
    mode
}

/// Whether a class is within its limit, as far as floating point can tell.
pub(crate) fn seems_kept(tuner: &Tuner, class: &Class) -> bool {
    limit(tuner, &class.lower, &class.upper)
        .is_none_or(|limit| class.modes.iter().all(|mode| class.containers(mode) <= limit.to_f64()))
}

/// By how much the containers per item of a mode may still rise, if its class has a limit.
pub(crate) fn room(tuner: &Tuner, class: &Class, mode: &Mode) -> Option<f64> {
    let limit = limit(tuner, &class.lower, &class.upper)?;
    Some(limit.to_f64() * (1.0 - MARGIN) - class.containers(mode))
}

/// The most [`Class::containers`] that the caps allow to the class of the sizes in (`lower`, `upper`].
fn limit(tuner: &Tuner, lower: &Fraction, upper: &Fraction) -> Option<Fraction> {
    let fill = tuner.fill.as_ref()?;
    let caps = tuner.run_caps.iter().filter(|cap| cap.up_to > *lower);
    let factor = Fraction::ONE + caps.map(|cap| &cap.cost).min()?;

    // Best Fit puts from `fewest` to `most` items in a bin. Tiny items have no most.
    let fewest = (Fraction::ONE / upper).floor();
    let most = (*lower > Fraction::ZERO).then(|| (Fraction::ONE / lower).ceil() - Fraction::ONE);
    // Where k items fit and k + 1 do not, each is above 1/(k + 1).
    let least_load = (&fewest / (&fewest + Fraction::ONE)).max(&fewest * lower);
    let earned = least_load / fill + &fewest * least_extra(tuner, lower, upper);
    // If Best Fit pays for its bins, nothing is diverted. A bin that it cannot pay for holds less
    // than the fill, which bounds its bins per unit of size from below.
    (earned < Fraction::ONE).then(|| factor / most.as_ref().unwrap_or(fill))
}

/// The least that an item in (`lower`, `upper`] earns beyond its size.
fn least_extra(tuner: &Tuner, lower: &Fraction, upper: &Fraction) -> Fraction {
    let at_lower = tuner.credits.iter().rfind(|credit| credit.above <= *lower);
    let inside = tuner.credits.iter().filter(|c| *lower < c.above && c.above < *upper);
    let first = at_lower.map_or(Fraction::ZERO, |credit| credit.extra.clone());
    inside.map(|credit| credit.extra.clone()).fold(first, Fraction::min)
}
