//! An unbounded knapsack by branch and bound, which returns many good bins at once.

/// The steps of a survey. After them, the bins found so far will do.
const SURVEY_STEPS: u64 = 20_000;
/// A bin of more items than this is not looked at.
const MOST_ITEMS: usize = 1000;

/// An item of which a bin may hold any number. Its size and its gain are positive.
pub struct Item<K> {
    /// What the caller knows it by.
    pub key: K,
    pub size: f64,
    pub gain: f64,
}

/// How much a search looks for.
#[derive(Clone, Copy)]
pub enum Effort {
    /// It finds several good bins quickly, and may miss the best. A bin that gains up
    /// to `depth` less than the best is still of interest.
    Survey { depth: f64 },
    /// It finds the best bin, however long that takes.
    Exhaustive,
}

/// Bins that fit `room` and gain at least `floor`, as their gain and the sorted keys of their items.
///
/// They are the empty bin and, for each item, the best bin found that holds it, so a bin may come
/// twice. Those more than the effort's depth below the best of all are left out.
pub fn best_bins<K: Copy + Ord>(
    mut items: Vec<Item<K>>,
    room: f64,
    floor: f64,
    effort: Effort,
) -> Vec<(f64, Vec<K>)> {
    items.sort_by(|a, b| (b.gain / b.size).total_cmp(&(a.gain / a.size)));
    let (depth, steps_left) = match effort {
        Effort::Survey { depth } => (depth, SURVEY_STEPS),
        Effort::Exhaustive => (0.0, u64::MAX),
    };
    let best = vec![(0.0, Vec::new()); items.len() + 1];
    let mut search = Search { items, best, path: Vec::new(), floor, depth, steps_left };
    search.extend(0, room, 0.0);
    search.best.retain(|(gain, _)| *gain >= search.floor);
    search.best.iter_mut().for_each(|(_, keys)| keys.sort_unstable());
    search.best
}

/// Sorts bins by falling weight, and keeps each only once.
pub fn heaviest_first<B: Ord>(mut bins: Vec<(f64, B)>) -> Vec<(f64, B)> {
    bins.sort_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));
    bins.dedup_by(|a, b| a.1 == b.1);
    bins
}

struct Search<K> {
    /// By falling gain per size.
    items: Vec<Item<K>>,
    /// For each item, the best bin so far that holds it. The entry after those stays the empty bin.
    best: Vec<(f64, Vec<K>)>,
    /// The indices of the items in the present bin.
    path: Vec<usize>,
    /// Only gains above this are of interest. It follows the best gain at the distance `depth`.
    floor: f64,
    depth: f64,
    steps_left: u64,
}

impl<K: Copy> Search<K> {
    /// Notes the present bin, and tries each way to add items to it from the index `first` on.
    fn extend(&mut self, first: usize, room: f64, gain: f64) {
        if gain > self.floor {
            self.floor = self.floor.max(gain - self.depth);
            for &at in &self.path {
                if gain > self.best[at].0 {
                    self.best[at] =
                        (gain, self.path.iter().map(|&at| self.items[at].key).collect());
                }
            }
        }
        for at in first..self.items.len() {
            let Item { size, gain: own_gain, .. } = self.items[at];
            // No later item gains more per size, so the room gains at most room · own_gain / size.
            let is_hopeless = (self.floor - gain) * size >= room * own_gain;
            if is_hopeless || self.steps_left == 0 || self.path.len() == MOST_ITEMS {
                break;
            }
            if size <= room {
                self.steps_left -= 1;
                self.path.push(at);
                self.extend(at, room - size, gain + own_gain);
                self.path.pop();
            }
        }
    }
}
