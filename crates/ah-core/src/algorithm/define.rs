//! The macro that makes the enums `Algorithm` and `AnyRule` from the rows of the table.

/// A row has one line of documentation, which is also its help, then its variant and name, and the
/// [`Facts`](super::Facts) that differ from the plain ones. An online heuristic adds the type of its
/// rule, and how to make that from what is [`Given`](super::Given).
macro_rules! define_algorithms {
    ($(
        #[doc = $help:literal] $(#[$mark:ident])?
        $variant:ident = $name:literal { $($fact:ident: $value:expr),* $(,)? }
        $(rule $type:ty = |$given:pat_param| $new:expr;)?
    )*) => {
        use crate::{BinId, Placement, Size, StateError, rule::*, state::{Memory, OpenBin}};

        /// A packing algorithm. Where bins tie, the classics take the oldest.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Algorithm {
            $(#[doc = $help] $(#[$mark])? $variant,)*
        }

        impl Algorithm {
            /// Every algorithm.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn facts(self) -> Facts {
                match self {
                    $(Self::$variant => Facts { $($fact: $value,)* ..Facts::plain($name, $help) },)*
                }
            }
        }

        /// The rule of any online heuristic. It is an enum, so that `place` can be inlined.
        #[derive(Clone, Debug)]
        pub(crate) enum AnyRule<S> {
            $($($variant($type),)?)*
        }

        impl<S: Size> AnyRule<S> {
            /// The rule of the setup's algorithm. Advanced Harmonic and the offline ones have none.
            pub fn new(given: super::Given<S>) -> Option<Self> {
                match given.setup.algorithm() {
                    $($(Algorithm::$variant => {
                        let $given = given;
                        Some(Self::$variant($new.into()))
                    })?)*
                    _ => None,
                }
            }
        }

        // The casts change nothing. By naming `$type` they leave out the rows that have no rule.
        impl<S: Size> Rule<S> for AnyRule<S> {
            #[inline(always)]
            fn place<B: Supply<S>>(&mut self, size: &S, supply: &mut B) -> Result<Placement, B::Denial> {
                match self { $($(Self::$variant(rule) => (rule as &mut $type).place(size, supply),)?)* }
            }

            fn forget(&mut self, room: &S, bin: BinId, capacity: &S) {
                match self { $($(Self::$variant(rule) => (rule as &mut $type).forget(room, bin, capacity),)?)* }
            }

            fn bins(&self) -> Vec<OpenBin<S>> {
                match self { $($(Self::$variant(rule) => (rule as &$type).bins(),)?)* }
            }
        }

        impl<S: Size> Saving<S> for AnyRule<S> {
            fn memory(&self) -> Memory {
                match self { $($(Self::$variant(rule) => (rule as &$type).memory(),)?)* }
            }

            fn restore(&mut self, saved: Saved<S>) -> Result<(), StateError> {
                match self { $($(Self::$variant(rule) => (rule as &mut $type).restore(saved),)?)* }
            }
        }
    };
}

pub(super) use define_algorithms;
