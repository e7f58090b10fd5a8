//! The amounts of tickets in a design. The search moves them like the shares.

use ah_core::parameters::Side;

use crate::design::{Class, Design, GRID, Mode};

/// The first amount for a unit of size. If all were 0, no price would change any weight, and the
/// search would see no use in a second mode.
const FIRST_AMOUNT: f64 = 0.6;

/// Gives each class of one mode a second with the same shares, which changes no scenario's best bound
/// for the worse. Where other classes have tickets already, the prices are not 0, and so its amounts are.
pub(crate) fn add_modes(design: &mut Design) {
    let has_tickets = design.classes.iter().any(|class| class.modes.len() > 1);
    for class in design.classes.iter_mut().filter(|class| class.modes.len() == 1) {
        let amount = if has_tickets { 0.0 } else { FIRST_AMOUNT * class.unit() };
        class.modes = vec![Mode { amount, ..class.modes[0].clone() }; 2];
    }
}

/// The index of the counter that a mode of a class trades with.
pub(crate) fn counter(class: &Class, mode: usize) -> usize {
    let side = if class.is_large() { Side::B } else { Side::A };
    if mode == 0 { side } else { side.other() }.index()
}

/// Rounds the amounts, and returns them in whole tickets for each mode of each class.
///
/// A counter's amounts can be scaled together if its prices are scaled back. The largest of each
/// becomes [`GRID`], which is then D.
pub(crate) fn round(classes: &mut [Class]) -> Vec<Vec<u32>> {
    let mut largest = [f64::MIN_POSITIVE; 2];
    for class in &*classes {
        for (index, mode) in class.modes.iter().enumerate() {
            let most = &mut largest[counter(class, index)];
            *most = most.max(mode.amount * class.per_pick(mode));
        }
    }
    let whole = |class: &mut Class, index: usize| {
        let per_pick = class.per_pick(&class.modes[index]);
        let part = class.modes[index].amount * per_pick / largest[counter(class, index)];
        let whole = (part * GRID as f64).round() as u32;
        class.modes[index].amount = f64::from(whole) / GRID as f64 / per_pick;
        whole
    };
    let of_class = |class: &mut Class| (0..class.modes.len()).map(|at| whole(class, at)).collect();
    classes.iter_mut().map(of_class).collect()
}
