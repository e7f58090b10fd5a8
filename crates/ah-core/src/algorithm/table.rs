//! The table of algorithms. To add one, write its [`Rule`](crate::rule::Rule) and give it a row.

use super::{Facts, define::define_algorithms};
use crate::{
    Cap::{MaxItems, OpenBins},
    Fraction,
    adaptive::Adaptive,
    classic::{
        BestFit, FirstFit, FiveThirds, NextFit, RefinedFirstFit, SumOfSquares, SuperHarmonic,
        Table, WorstFit,
    },
};

define_algorithms! {
    /// The refereed algorithm with the best worst case, proved by a certificate.
    #[default]
    AdvancedHarmonic = "advanced-harmonic" {}

    /// The newest bin, or else a new one.
    NextFit = "next-fit" { caps: &[MaxItems], ratio: |_| Fraction::new(2, 1) }
    rule NextFit<S> = |_| NextFit::default();

    /// The oldest bin that fits.
    FirstFit = "first-fit" {
        caps: &[OpenBins, MaxItems],
        ratio: |_| Fraction::new(17, 10),
        // With one open bin it is Next Fit.
        ratio_with_open_bins: |bins| Fraction::new(2, 1).filter(|_| bins == 1),
        keeps_its_bins: true,
    }
    rule FirstFit<S> = |given| FirstFit::new(given.capacity);

    /// The fullest bin that fits.
    BestFit = "best-fit" {
        caps: &[OpenBins, MaxItems],
        ratio: |_| Fraction::new(17, 10),
        // With one open bin it is Next Fit. The ratio with more is by Csirik and Johnson.
        ratio_with_open_bins: |bins| Fraction::new(if bins == 1 { 20 } else { 17 }, 10),
        keeps_its_bins: true,
    }
    rule BestFit<S> = |given| BestFit::new(given.capacity);

    /// The emptiest bin, if it fits.
    WorstFit = "worst-fit" { caps: &[MaxItems], ratio: |_| Fraction::new(2, 1), keeps_its_bins: true }
    rule WorstFit<S> = |_| WorstFit::among_emptiest(1);

    /// Harmonic-k of Lee and Lee: items in (1/(j+1), 1/j] go j to a bin, and those up to 1/k by Next Fit.
    Harmonic = "harmonic" { ratio: |setup| Table::plain_ratio(setup.harmonic_classes.into()) }
    rule Box<SuperHarmonic<S>> =
        |given| SuperHarmonic::new(&Table::plain(given.setup.harmonic_classes), given.capacity);

    /// Refined Harmonic of Lee and Lee.
    RefinedHarmonic = "refined-harmonic" { ratio: |_| Fraction::new(373, 228) }
    rule Box<SuperHarmonic<S>> = |given| SuperHarmonic::new(&Table::refined(), given.capacity);

    /// Modified Harmonic of Ramanan, Brown, Lee and Lee.
    ModifiedHarmonic = "modified-harmonic" { ratio: |_| Fraction::new(538, 333) }
    rule Box<SuperHarmonic<S>> = |given| SuperHarmonic::new(&Table::modified(), given.capacity);

    /// The bin that least raises the sum, over levels, of the squared number of bins at that level.
    SumOfSquares = "sum-of-squares" { keeps_its_bins: true }
    rule SumOfSquares<S> = |given| SumOfSquares::new(given.users_capacity);

    /// The bin that adds the least expected waste, judged by the sizes seen so far.
    Adaptive = "adaptive" { caps: &[OpenBins, MaxItems], takes_expected_items: true, keeps_its_bins: true }
    rule Box<Adaptive<S>> = |given| Adaptive::new(given.setup);

    /// Offline: First Fit on the items in falling order.
    FirstFitDecreasing = "first-fit-decreasing" {
        after_sorting: Some(Algorithm::FirstFit),
        caps: &[MaxItems],
        ratio: |_| Fraction::new(11, 9),
    }

    /// Offline: Best Fit on the items in falling order.
    BestFitDecreasing = "best-fit-decreasing" {
        after_sorting: Some(Algorithm::BestFit),
        caps: &[MaxItems],
        ratio: |_| Fraction::new(11, 9),
    }

    /// Seiden's Harmonic++.
    HarmonicPlusPlus = "harmonic-plus-plus" { ratio: |_| Fraction::new(993, 625) }
    rule Box<SuperHarmonic<S>> = |given| SuperHarmonic::new(&Table::plus_plus(), given.capacity);

    /// Yao's Refined First Fit: First Fit in four sets of bins, cut at 1/3, 2/5 and 1/2.
    RefinedFirstFit = "refined-first-fit" { ratio: |_| Fraction::new(5, 3) }
    rule Box<RefinedFirstFit<S>> = |given| RefinedFirstFit::new(given.capacity);

    /// The second emptiest bin if it fits, or else the emptiest.
    AlmostWorstFit = "almost-worst-fit" { caps: &[MaxItems], ratio: |_| Fraction::new(17, 10), keeps_its_bins: true }
    rule WorstFit<S> = |_| WorstFit::among_emptiest(2);

    /// Offline: Next Fit on the items in falling order.
    NextFitDecreasing = "next-fit-decreasing" {
        after_sorting: Some(Algorithm::NextFit),
        caps: &[MaxItems],
        // The limit of Harmonic-k, 1.6910302…, rounded up.
        ratio: |_| Fraction::new(169_104, 100_000),
    }

    /// First Fit with a few items set aside, so that it never takes more than 5/3 of the fewest bins.
    FiveThirds = "five-thirds" { absolute_ratio: Fraction::new(5, 3) }
    rule Box<FiveThirds<S>> = |given| FiveThirds::new(given.capacity);
}
