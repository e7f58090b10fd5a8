//! The heuristic that FunSearch found for 20…100 of 150 (Romera-Paredes et al., Nature 2023), as a
//! yardstick on fresh streams. The fit does not see it.

const CAPACITY: u64 = 150;

/// Its order of preference among the rooms that an item may leave, the best first.
fn rank(left: u64) -> u8 {
    match left {
        0..=2 => 0,
        3 => 1,
        4..=5 => 2,
        6..=7 => 3,
        22.. => 4,
        16..=21 => 5,
        13..=15 => 6,
        10..=12 => 7,
        8..=9 => 8,
    }
}

/// The bins that it takes. Among equals it picks the oldest, and a new bin last.
pub fn bins(sizes: &[u64]) -> u64 {
    let mut rooms = vec![CAPACITY];
    for &size in sizes {
        let fitting = rooms.iter_mut().filter(|room| **room >= size);
        if let Some(room) = fitting.min_by_key(|room| rank(**room - size)) {
            *room -= size;
        }
        if rooms.last() != Some(&CAPACITY) {
            rooms.push(CAPACITY);
        }
    }
    rooms.len() as u64 - 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_opens_a_bin_rather_than_leave_a_room_that_nothing_fills() {
        let counts = [43, 42, 29, 28].map(|size| bins(&[100, size]));
        assert_eq!(counts, [1, 2, 2, 1]);
    }
}
