//! The counters of tickets, held to the counts of the modes that raise and lower them.

use ah_core::{Census, ClassCensus, Parameters};

/// The counts of a class's plain mode, and then those of its answering one.
pub(super) fn modes(class: &ClassCensus) -> impl Iterator<Item = &ClassCensus> {
    [class].into_iter().chain(class.answering.as_deref())
}

/// How often a mode was picked: once for each item if it is large, and else for each container.
pub(super) fn picks(mode: &ClassCensus, is_large: bool) -> u64 {
    match mode.containers[..] {
        [ones, twos] if is_large => (ones + 2 * twos).saturating_sub(mode.declared),
        _ => mode.containers.iter().sum(),
    }
}

/// Whether each counter is what the picks have left, and one of them is low.
pub(super) fn keeps_tickets(parameters: &Parameters, census: &Census) -> bool {
    let listed = parameters.classes().iter().map(|class| {
        (class.is_large(), Vec::from_iter(class.modes().map(|mode| (mode.counter, mode.change))))
    });
    let tiny = parameters.tiny().modes().map(|mode| (mode.counter, mode.change)).collect();
    let mut left = [0_i128; 2];
    for ((is_large, trades), counted) in listed.chain([(false, tiny)]).zip(&census.classes) {
        for ((counter, change), mode) in trades.into_iter().zip(modes(counted)) {
            left[counter.index()] += i128::from(change) * i128::from(picks(mode, is_large));
        }
    }
    let is_low = |counter: &u128| *counter < u128::from(parameters.spec().trigger());
    left.map(u128::try_from) == census.tickets.map(Ok) && census.tickets.iter().any(is_low)
}

#[cfg(test)]
mod tests {
    use ah_core::{AdvancedHarmonic, Packer};

    use super::*;

    #[test]
    fn a_false_counter_and_two_high_ones_are_found_out() {
        let mut spec = Parameters::paper().spec().clone();
        let (large, tiny) = (spec.classes[0].clone(), spec.tiny.clone());
        spec.classes[0] = large.with_tickets((5, 3), [(2, 1.into())]);
        spec.tiny = tiny.with_tickets((5, 2), [(1.into(), 1.into())]);
        let parameters = Parameters::new(spec).unwrap();
        let mut packer = AdvancedHarmonic::new(&parameters, 100).unwrap();
        packer.pack(50).unwrap();
        let mut census = packer.census();
        assert!(census.tickets == [0, 5] && keeps_tickets(&parameters, &census));
        census.tickets[1] = 4;
        assert!(!keeps_tickets(&parameters, &census));

        // A tiny container in the plain mode, which should have answered.
        (census.tickets, census.classes[210].containers[0]) = ([5, 5], 1);
        assert!(!keeps_tickets(&parameters, &census));
    }
}
