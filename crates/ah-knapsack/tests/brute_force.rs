//! The solver against trying every multiset.

use ah_knapsack::{Item, Knapsack, KnapsackError, rug::Rational, solve_all};
use ah_testkit::seeded;
use proptest::prelude::*;

fn brute_force(items: &[(Rational, Rational)], room: &Rational, sand: &Rational) -> Rational {
    let Some(((size, weight), rest)) = items.split_first() else { return room.clone() * sand };
    let without = brute_force(rest, room, sand);
    if size < room {
        without.max(brute_force(items, &(room.clone() - size), sand) + weight)
    } else {
        without
    }
}

/// A multiple of 1/24, so that sums land on the capacity, moved by far less than the screen sees.
fn near_grid(points: std::ops::Range<i32>) -> impl Strategy<Value = Rational> {
    let nudge = prop_oneof![3 => Just(0), 1 => -2..3];
    (points, nudge, 54..70_u32).prop_map(|(point, nudge, bits)| {
        Rational::from((point, 24)) + (Rational::from(nudge) >> bits)
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn matches_brute_force(
        raw in prop::collection::vec((near_grid(2..26), near_grid(-3..8), near_grid(-3..4), prop::option::of(near_grid(-3..4))), 0..7),
        capacity in near_grid(1..26),
        sand in prop_oneof![Just(Rational::from(1)), near_grid(0..40)],
        t in prop_oneof![Just(Rational::new()), near_grid(0..25)],
        second_t in near_grid(0..25),
        // Scaled up or down, the numbers leave the range of the screen.
        scale in prop_oneof![3 => Just(0), 1 => -80..80],
    ) {
        let raw: Vec<(Rational, Rational, Rational, Option<Rational>)> = raw.into_iter().map(|(size, extra, slope, second)| (size.clone() << scale, (size + extra) << scale, slope << scale, second.map(|second| second << scale))).collect();
        let capacity: Rational = capacity << scale;
        let plain: Vec<(Rational, Rational)> = raw.iter().map(|(size, base, slope, second)| (size.clone(), slope.clone() * &t + second.clone().unwrap_or_default() * &second_t + base)).collect();
        let items: Vec<_> = raw.into_iter().map(|(size, base, slope, second)| second.into_iter().fold(Item::affine(size, base, slope), Item::with_second_slope)).collect();
        let solution = Knapsack::new(&items, &capacity).with_sand(&sand).at(t).second_at(second_t).solve().unwrap();
        prop_assert_eq!(&solution.weight, &brute_force(&plain, &capacity, &sand));

        let (mut room, mut weight) = (capacity, Rational::new());
        for (index, count) in &solution.counts {
            room -= plain[*index].0.clone() * count;
            weight += plain[*index].1.clone() * count;
        }
        prop_assert!(room > 0);
        prop_assert_eq!(weight + room * sand, solution.weight);
    }

    #[test]
    fn any_number_of_variables_count(
        raw in prop::collection::vec((near_grid(4..26), prop::collection::vec(near_grid(-3..4), 0..6)), 1..4),
        values in prop::collection::vec(near_grid(-24..25), 0..6),
    ) {
        let weight = |size: &Rational, slopes: &[Rational]| slopes.iter().zip(&values).map(|(slope, value)| slope.clone() * value).sum::<Rational>() + size;
        let plain: Vec<_> = raw.iter().map(|(size, slopes)| (size.clone(), weight(size, slopes))).collect();
        let items: Vec<_> = raw.iter().map(|(size, slopes)| slopes.iter().enumerate().fold(Item::new(size, size), |item, (at, slope)| item.with_slope(at, slope))).collect();
        let knapsack = values.iter().enumerate().fold(Knapsack::new(&items, 1).with_sand(1), |knapsack, (at, value)| knapsack.with_variable(at, value));
        prop_assert_eq!(knapsack.solve().unwrap().weight, brute_force(&plain, Rational::ONE, Rational::ONE));
    }
}

#[test]
fn a_sum_on_the_capacity_does_not_fit() {
    let items = [Item::new((1, 3), 1)];
    let above = Rational::from(1) + (Rational::from(1) >> 200);
    let answers = solve_all(&[Knapsack::new(&items, 1), Knapsack::new(&items, above)]);
    let weights: Vec<_> = answers.into_iter().map(|answer| answer.unwrap().weight).collect();
    assert_eq!(weights, [2, 3]);
}

#[test]
fn many_copies_cost_no_time() {
    let items = [Item::new(Rational::from(1) >> 100, 1)];
    assert_eq!(Knapsack::new(&items, 1).solve().unwrap().weight, (Rational::from(1) << 100) - 1_u8);
}

#[test]
fn bad_problems_are_errors() {
    let items = [Item::new((1, 7), 1), Item::new(0, 1)];
    assert_eq!(Knapsack::new(&items, 0).solve(), Err(KnapsackError::Capacity(0.into())));
    assert_eq!(Knapsack::new(&items, 1).solve(), Err(KnapsackError::Size(1)));
    assert_eq!(
        Knapsack::new(&items[..1], 1).with_step_limit(1).solve(),
        Err(KnapsackError::StepLimit(1))
    );
}
