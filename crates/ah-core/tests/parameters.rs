//! Each rule for parameter sets, from both sides.

use ah_core::{
    ParameterSpec, Parameters,
    parameters::{ClassSpec, ContainerSpec, ReserveSpec, TinySpec},
};
use ah_testkit::number;

fn small_set() -> ParameterSpec {
    let classes = vec![
        ClassSpec::new(number("1/3"), number("1/2"), [(1, number("1/4")), (2, number("3/4"))]),
        ClassSpec::new(number("1/4"), number("1/3"), [(3, number("1"))]),
    ];
    ParameterSpec::new("small", classes, TinySpec::new(number("1/4"), [(number("1"), number("1"))]))
}

/// The same with a second mode in each class.
fn ticket_set() -> ParameterSpec {
    let mut set = small_set();
    let halves = |first, second| [(first, number("1/2")), (second, number("1/2"))];
    set.classes[0] = set.classes[0].clone().with_tickets((2, 3), halves(1, 2));
    set.classes[1] = set.classes[1].clone().with_tickets((5, 0), halves(1, 3));
    let answering = [(number("1/2"), number("1/2")), (number("1"), number("1/2"))];
    set.tiny = set.tiny.with_tickets((1, 1), answering);
    set
}

fn reserve(lower: &str, upper: &str, share: &str) -> ReserveSpec {
    ReserveSpec::new(number(lower), number(upper), number(share))
}

#[test]
fn order_does_not_matter() {
    let mut shuffled = small_set();
    shuffled.classes[0].containers.reverse();
    shuffled.classes.reverse();
    assert_eq!(Parameters::new(shuffled).unwrap().spec(), &small_set());
    let (low, high) = (reserve("1/2", "3/5", "1"), reserve("3/5", "1", "0"));
    let reserving = Parameters::new(small_set().with_reserves(vec![high.clone(), low.clone()]));
    assert_eq!(reserving.unwrap().reserves(), [low, high]);
}

#[test]
fn each_broken_rule_is_named() {
    type Change = fn(&mut ParameterSpec);
    let cases: [(Change, &str); 18] = [
        (|s| s.classes[0].upper = number("0.49"), "class (1/3, 49/100] should end at 1/2"),
        (|s| s.tiny.upper = number("1/5"), "class (0, 1/5] should end at 1/4"),
        (|s| s.classes[1].lower = number("1/3"), "class (1/3, 1/3] is empty"),
        (
            |s| (s.classes[1].lower, s.tiny.upper) = (number("0"), number("0")),
            "class (0, 0] is empty",
        ),
        (|s| s.classes[0].lower = s.classes.remove(1).lower, "1/3 must be a class boundary"),
        (|s| s.classes[0].containers[0].share = number("0"), "share 0 is not positive"),
        (|s| s.classes[0].containers[0].share = number("1/2"), "the shares sum to 5/4"),
        (|s| s.classes[0].containers[0].items = 2, "volume 1 is listed twice"),
        (|s| s.classes[1].containers[0].items = 4, "a container of volume 4/3 must"),
        (|s| s.classes[1].containers[0].items = 0, "a container of volume 0 must"),
        (
            |s| s.classes[0] = ClassSpec::new(number("1/3"), number("1/2"), [(1, number("1"))]),
            "needs a container of 2",
        ),
        (|s| s.tiny.containers[0].volume = number("1/4"), "the largest volume must be above"),
        (|s| s.reserves = vec![reserve("0.51", "0.6", "0")], "(51/100, 3/5] should begin at 1/2"),
        (|s| s.reserves = vec![reserve("1/2", "0.6", "0"); 2], "should begin at 3/5"),
        (|s| s.reserves = vec![reserve("1/2", "1/2", "0")], "class (1/2, 1/2] is empty"),
        (|s| s.reserves = vec![reserve("1/2", "1.01", "0")], "must end at 1 at most"),
        (|s| s.reserves = vec![reserve("1/2", "1", "1.01")], "share 101/100 is not between"),
        (|s| s.reserves = vec![reserve("1/2", "1", "-1/9")], "share -1/9 is not between"),
    ];
    for (change, message) in cases {
        let mut spec = small_set();
        change(&mut spec);
        let error = Parameters::new(spec).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_broken_rule_names_its_mode() {
    fn answering(set: &mut ParameterSpec, class: usize) -> &mut Vec<ContainerSpec> {
        &mut set.classes[class].tickets.as_mut().unwrap().answering
    }
    type Change = fn(&mut ParameterSpec);
    let cases: [(Change, &str); 10] = [
        (|s| s.classes[0].upper = number("0.49"), "class (1/3, 49/100] should end at 1/2"),
        (|s| s.classes[1].containers.clear(), "1/3] in plain mode: the shares sum to 0"),
        (|s| answering(s, 1).clear(), "1/3] in answering mode: the shares sum to 0"),
        (|s| answering(s, 0)[0].share = number("0"), "in answering mode: share 0 is not"),
        (|s| answering(s, 0)[0].items = 2, "in answering mode: the container of volume 1 is"),
        (|s| answering(s, 1)[0].items = 4, "in answering mode: a container of volume 4/3"),
        (
            |s| s.classes[0] = s.classes[0].clone().with_tickets((1, 1), [(1, number("1"))]),
            "in answering mode is large, so it needs a container of 2",
        ),
        (|s| s.tiny.containers[0].volume = number("1/4"), "in plain mode: the largest volume"),
        (
            |s| s.tiny = s.tiny.clone().with_tickets((1, 1), [(number("1/4"), number("1"))]),
            "(0, 1/4] in answering mode: the largest volume",
        ),
        (
            |s| s.tiny = s.tiny.clone().with_tickets((1, 1), [(number("1.1"), number("1"))]),
            "(0, 1/4] in answering mode: a container of volume 11/10",
        ),
    ];
    assert_eq!(Parameters::new(ticket_set()).unwrap().spec().trigger(), 5);
    for (change, message) in cases {
        let mut spec = ticket_set();
        change(&mut spec);
        let error = Parameters::new(spec).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn the_additive_constant_follows_its_formula() {
    // 3·1 + (3 + 1)·1 + 6·1 + 8 + 5/(3/4)
    assert_eq!(Parameters::new(small_set()).unwrap().additive_constant(), number("83/3"));
    // (3 + 4/3)·1 + (3 + 2)·2 + 2·(3 + 1)·3 + 6·2 + (8 + 5/(3/4)) + (8 + 5/(1/2)) + 1
    let mut set = ticket_set();
    assert_eq!(Parameters::new(set.clone()).unwrap().additive_constant(), number("84"));
    // A class of one mode has its term of a set without tickets.
    (set.classes[1].tickets, set.tiny.tickets) = (None, None);
    assert_eq!(Parameters::new(set).unwrap().additive_constant(), number("158/3"));
}

#[test]
fn only_a_builtin_set_has_a_builtin_bound() {
    let bound = Parameters::guard().builtin_bound().unwrap();
    assert!(bound.ratio <= number("1.59801578"));
    assert_eq!(bound.fill, Some(number("9/10")));
    let least = [("1/4", "1/50"), ("1/3", "7/200"), ("1/2", "3/20")];
    assert_eq!(bound.credits.len(), least.len());
    for (credit, (above, extra)) in bound.credits.iter().zip(least) {
        assert!(credit.above == number(above) && credit.extra >= number(extra), "{credit}");
    }

    let mut changed = Parameters::guard().spec().clone();
    changed.classes[0] = ClassSpec::new(number("3/7"), number("1/2"), [(2, number("1"))]);
    assert_eq!(Parameters::new(changed).unwrap().builtin_bound(), None);
    let mut changed = Parameters::guard().spec().clone();
    changed.tiny.containers[0].volume = number("0.99");
    assert_eq!(Parameters::new(changed).unwrap().builtin_bound(), None);
    let changed = Parameters::guard().spec().clone().with_reserves(vec![reserve("1/2", "1", "1")]);
    assert_eq!(Parameters::new(changed).unwrap().builtin_bound(), None);
}

#[test]
fn every_builtin_set_loads() {
    assert!(Parameters::builtin_names().all(|name| Parameters::builtin(name).is_some()));
    assert_eq!(Parameters::paper().classes().len(), 210);
    assert_eq!(Parameters::builtin("unknown"), None);
}
