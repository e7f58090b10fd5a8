//! `--format json`: the counts of a run, for programs.

use ah_core::Cap;
use serde_json::json;

use super::summary::{Packed, Summary};
use crate::guarantee;

/// A total with a longer denominator would take many seconds to reduce, and is not given.
const TOTAL_BITS: usize = 1 << 22;

impl Summary<'_> {
    pub fn json(self) -> String {
        let Self { all, method, about, .. } = self;
        let (padding, setup) = (&about.padding, method.setup());
        let instance = |Packed {
                            name,
                            group,
                            intake,
                            tally,
                            bins,
                            lower_bound,
                            proof,
                            expected,
                            ..
                        }: &Packed| {
            let total = tally.exact_total(TOTAL_BITS);
            json!({
                "name": name,
                "capacity": intake.stated(),
                "items": tally.items(),
                "total_size": total.map(|total| padding.without_gaps(total, tally.items())),
                "bins": bins,
                "lower_bound": lower_bound,
                "expected_items": expected,
                "group": group.json(),
                "optimal": bins == lower_bound,
                "proof": proof,
            })
        };
        let column = |at: usize| about.name(at).map_or(json!(at + 1), |name| json!(name));
        let diverted = self.sum(|it| it.diverted);
        let mut report = json!({
            "algorithm": method.strategy().name(),
            "items": self.sum(|it| it.tally.items()),
            "skipped": self.sum(|it| it.tally.skipped()),
            "bins": self.sum(|it| it.bins),
            "lower_bound": self.sum(|it| it.lower_bound),
            "optimal": all.iter().all(|it| it.bins == it.lower_bound),
            "guard": setup.guard().map(|guard| json!({ "fill": guard.fill(), "slack": guard.slack(), "diverted": diverted })),
            "guarantee": guarantee::json(method, self.each()),
            "instances": all.iter().map(instance).collect::<Vec<_>>(),
            "size_column": about.size_column.map(column),
            "quantity_column": about.quantity_column.map(column),
            "unit": about.unit.map(|unit| unit.symbol()),
            "gap": padding.gap(),
            "round_up": padding.multiple(),
        });
        Cap::ALL.iter().for_each(|&cap| report[cap.name()] = json!(setup.cap(cap)));
        format!("{report}\n")
    }
}
