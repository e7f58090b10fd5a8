//! Branch and bound over the bins of a knapsack, in short integers.
//!
//! A common denominator of a thousand classes has thousands of digits. So sizes are rounded down
//! and gains up, which overrates every bin. Only a bin that then seems too heavy is weighed exactly.

use dashu_int::IBig;

use super::{number::Q, verdict::Flaw, work::Work};

/// The smallest size and the smallest gain each measure at least this many units. It affects only
/// the speed.
const RESOLUTION: u64 = 1 << 32;

/// An item, with its *gain*: its weight less that of the sand it displaces.
#[derive(Clone)]
pub(super) struct Item<'a> {
    pub size: &'a Q,
    pub gain: Q,
}

/// An item in whole units, with its size rounded down and its gain rounded up.
struct Rounded<'a> {
    exact: &'a Item<'a>,
    size: IBig,
    gain: IBig,
}

/// A bin that holds `copies` of the item `next`, and may take more items from that one on. In units,
/// it has at most `room` left, and must gain more than `spare` to pass the bound.
struct State {
    next: usize,
    copies: u64,
    room: IBig,
    spare: IBig,
}

/// Succeeds if no multiset of the items that stays below `capacity` gains more than `spare`.
/// The items must have positive sizes and gains, with the least of both first.
pub(super) fn none_gains_more(
    items: &[&Item<'_>],
    capacity: &Q,
    spare: &Q,
    work: &mut Work,
) -> Result<(), Flaw> {
    if *spare < Q::ZERO {
        return Err(Flaw::HeavierBin);
    }
    let Some(least) = items.first() else { return work.spend(1) };
    let [per_size, per_gain] =
        [least.size, &least.gain].map(|least| (Q::from(RESOLUTION) / least).ceil());
    let mut items: Vec<_> = items
        .iter()
        .map(|exact| Rounded {
            exact,
            size: (exact.size * &per_size).floor(),
            gain: (&exact.gain * &per_gain).ceil(),
        })
        .collect();
    // By falling gain per size.
    items.sort_by(|a, b| (&b.gain * &a.size).cmp(&(&a.gain * &b.size)));

    let empty = State {
        next: 0,
        copies: 0,
        room: (capacity * &per_size).ceil(),
        spare: (spare * &per_gain).floor(),
    };
    let longest_gain =
        items.iter().map(|item| words(&item.gain)).fold(words(&empty.spare), usize::max);
    let step = Work::cost(words(&empty.room) + longest_gain);
    work.spend(step.saturating_mul(items.len() as u64))?;

    // The search is depth first, so `counts` up to `next` always describes the present state.
    let (mut states, mut counts) = (vec![empty], vec![0; items.len()]);
    while let Some(State { next, copies, room, spare: rated_spare }) = states.pop() {
        work.spend(step)?;
        let Some(Rounded { size, gain, .. }) = items.get(next) else { continue };
        counts[next] = copies;
        // With no copy of `next`, this is the same bin as an earlier state, and was weighed then.
        if copies > 0 && rated_spare < IBig::ZERO {
            let (size, gain) = measure(&items, &counts[..=next], work)?;
            if size < *capacity && gain > *spare {
                return Err(Flaw::HeavierBin);
            }
        }
        // No later item is denser, so all that fits gains at most room · gain / size.
        if &room * gain <= &rated_spare * size {
            continue;
        }
        // In this order at most one state per item waits on the stack.
        if *size < room {
            let (room, spare) = (&room - size, &rated_spare - gain);
            states.push(State { next, copies: copies + 1, room, spare });
        }
        states.push(State { next: next + 1, copies: 0, room, spare: rated_spare });
    }
    Ok(())
}

/// The exact size and gain of a bin with so many copies of the first items.
fn measure(items: &[Rounded<'_>], counts: &[u64], work: &mut Work) -> Result<(Q, Q), Flaw> {
    work.spend(counts.len() as u64 / 64)?;
    let (mut size, mut gain) = (Q::ZERO, Q::ZERO);
    for (item, &count) in items.iter().zip(counts).filter(|(_, count)| **count > 0) {
        size += item.exact.size * IBig::from(count);
        gain += &item.exact.gain * IBig::from(count);
        work.spend(Work::cost(words(size.numerator()) + words(gain.numerator())))?;
    }
    Ok((size, gain))
}

fn words(number: &IBig) -> usize {
    number.as_sign_words().1.len()
}

#[cfg(test)]
mod tests {
    use ah_testkit::number;

    use super::*;
    use crate::check::number::exact;

    #[test]
    fn what_rounding_cannot_tell_is_decided_exactly() {
        let ratio = |text: &str| exact(&number(text)).clone();
        let (seventh, third, hair) = (ratio("1/7"), ratio("1/3"), ratio("1e-60"));
        let items = [
            Item { size: &seventh, gain: ratio("1/11") },
            Item { size: &third, gain: ratio("1/3") },
        ];
        let passes = |capacity: &Q, spare: &Q| {
            none_gains_more(&items.each_ref(), capacity, spare, &mut Work::new(1000))
        };
        // Three thirds land on the capacity 1, so the best bin has two of each item.
        let best = ratio("28/33");
        assert_eq!(passes(&Q::ONE, &best), Ok(()));
        assert_eq!(passes(&Q::ONE, &(&best - &hair)), Err(Flaw::HeavierBin));
        // With a hair more room they fit.
        let wider = Q::ONE + &hair;
        assert_eq!(passes(&wider, &Q::ONE), Ok(()));
        assert_eq!(passes(&wider, &(Q::ONE - &hair)), Err(Flaw::HeavierBin));
    }
}
