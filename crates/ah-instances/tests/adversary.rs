//! The adversary against our packers, against random ones, and against cheats.

use ah_core::{Algorithm, BinId, Fraction, GuardSettings, PackError, Packer, Placement, Setup};
use ah_instances::adversary::{Construction, PlayError};
use ah_testkit::{number, seeded};
use proptest::prelude::*;

/// A packer that is told the rooms and the size, and names any bin.
struct Custom<F> {
    capacity: u64,
    rooms: Vec<u64>,
    choose: F,
}

fn custom<F: FnMut(&[u64], u64) -> usize>(construction: Construction, choose: F) -> Custom<F> {
    Custom { capacity: construction.capacity(), rooms: Vec::new(), choose }
}

impl<F: FnMut(&[u64], u64) -> usize> Packer<u64> for Custom<F> {
    fn pack(&mut self, size: u64) -> Result<Placement, PackError> {
        let bin = (self.choose)(&self.rooms, size);
        self.rooms.extend((bin == self.rooms.len()).then_some(self.capacity));
        self.rooms.get_mut(bin).into_iter().for_each(|room| *room = room.saturating_sub(size));
        Ok(Placement::new(BinId(bin as u64), false))
    }

    /// A lie, which must not help it.
    fn bins(&self) -> u64 {
        0
    }

    fn capacity(&self) -> &u64 {
        &self.capacity
    }
}

#[test]
fn the_floors_are_the_published_ones() {
    let floors = Construction::ALL.iter().map(|construction| construction.floor());
    assert_eq!(Vec::from_iter(floors), ["3/2", "56029/36379", "10633/6903", "5/3"].map(number));
}

#[test]
fn every_online_algorithm_is_forced_to_each_floor() {
    let online = Algorithm::ALL.iter().filter(|it| it.is_online()).map(|&it| Setup::new(it));
    for setup in online.flat_map(|setup| [setup.clone().guarded(GuardSettings::default()), setup]) {
        for (&construction, batch) in Construction::ALL.iter().flat_map(|it| [(it, 1), (it, 3000)])
        {
            let capacity = construction.capacity();
            let play = construction.play(&mut setup.build(capacity).unwrap(), batch).unwrap();
            let (worst, sizes) = (play.worst(), Vec::from_iter(play.sizes()));
            assert!(worst.ratio() >= construction.floor(), "{construction}, {}", setup.algorithm());
            assert!(play.moments().iter().all(|moment| moment.ratio() <= worst.ratio()));
            assert!(!construction.is_absolute() || sizes.len() <= 18);

            let last = setup.pack_all(capacity, &sizes).unwrap().into_iter().max().unwrap();
            assert_eq!((sizes.len() as u64, last.0 + 1), (worst.items, worst.bins));
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// It is First Fit, but opens a bin at every so many items of each size. That can come near a floor.
    #[test]
    fn so_is_a_packer_that_leaves_room_at_random(periods in prop::collection::vec(1..40_u64, 5), batch in 1..300_u64) {
        for construction in [Construction::Yao, Construction::BaloghBekesiGalambos, Construction::Zhang] {
            let (mut last, mut period, mut count) = (0, periods.iter().cycle().peekable(), 0_u64);
            let mut packer = custom(construction, |rooms, size| {
                if std::mem::replace(&mut last, size) != size {
                    period.next();
                }
                count += 1;
                let first = rooms.iter().position(|&room| room >= size);
                first.filter(|_| !count.is_multiple_of(**period.peek().unwrap())).unwrap_or(rooms.len())
            });
            let play = construction.play(&mut packer, batch).unwrap();
            prop_assert!(play.worst().ratio() >= construction.floor());
        }
    }
}

#[test]
fn it_stops_at_the_first_of_the_worst_moments() {
    let zhang = Construction::Zhang;
    let first_fit =
        zhang.play(&mut Setup::new(Algorithm::FirstFit).build(41_u64).unwrap(), 99).unwrap();
    let moments = first_fit.moments().iter().map(|it| (it.size, it.items, it.bins, it.optimum));
    assert_eq!(Vec::from_iter(moments), [(6, 6, 1, 1), (14, 12, 4, 3), (21, 18, 10, 6)]);

    // Three items of 6 to a bin, and then each item alone but for two of 14, ends with 2, 6 and 12 bins.
    let mut bins = [0, 0, 0, 1, 1, 1, 0, 1, 2, 3, 4, 5].into_iter().chain(6..);
    let play = zhang.play(&mut custom(zhang, |_, _| bins.next().unwrap()), 6).unwrap();
    assert!(play.moments().iter().all(|moment| moment.ratio() == number("2")));
    assert_eq!(Vec::from_iter(play.sizes()), [6; 6]);
}

#[test]
fn a_packer_of_fractions_fares_the_same() {
    let (yao, setup) = (Construction::Yao, Setup::new(Algorithm::AdvancedHarmonic));
    let wide: &mut dyn Packer<Fraction> = &mut setup.build(number("41")).unwrap();
    let play = yao.play(wide, 100).unwrap();
    assert_eq!(play.moments()[0].items, 102);
    assert_eq!(yao.play(&mut setup.build(41_u64).unwrap(), 100), Ok(play));
}

#[test]
fn a_cheat_gets_an_error_and_no_ratio() {
    let yao = Construction::Yao;
    let error =
        |choose: fn(&[u64], u64) -> usize| yao.play(&mut custom(yao, choose), 6).unwrap_err();
    assert_eq!(error(|_, _| 0), PlayError::Overfull { item: 6, size: 14, bin: BinId(0), room: 5 });
    let one_too_much = |rooms: &[u64], size| {
        rooms.iter().position(|&room| room + 1 >= size).unwrap_or(rooms.len())
    };
    assert_eq!(
        error(one_too_much),
        PlayError::Overfull { item: 8, size: 14, bin: BinId(1), room: 13 }
    );
    let bin = BinId(usize::MAX as u64);
    assert_eq!(error(|_, _| usize::MAX), PlayError::SkippedBin { item: 0, bin, next: BinId(0) });
}

#[test]
fn a_refusal_ends_the_play() {
    struct Shy;
    impl Packer<u64> for Shy {
        fn pack(&mut self, _: u64) -> Result<Placement, PackError> {
            Err(PackError::ZeroCap)
        }

        fn bins(&self) -> u64 {
            0
        }

        fn capacity(&self) -> &u64 {
            &41
        }
    }
    let refused = PlayError::Refused { item: 0, error: PackError::ZeroCap };
    assert_eq!(Construction::Yao.play(&mut Shy, 6), Err(refused));
}

#[test]
fn bad_arguments_are_refused() {
    let (yao, setup) = (Construction::Yao, Setup::new(Algorithm::NextFit));
    assert_eq!(yao.play(&mut setup.build(42_u64).unwrap(), 6), Err(PlayError::Capacity(41)));
    let mut packer = setup.build(41_u64).unwrap();
    for batch in [0, Construction::MAX_BATCH + 1, u64::MAX] {
        assert_eq!(yao.play(&mut packer, batch), Err(PlayError::Batch(batch)));
    }
    assert!(yao.play(&mut packer, 6).is_ok());
    assert_eq!(yao.play(&mut packer, 6), Err(PlayError::Used));
    assert!(Construction::ALL.iter().all(|known| known.name().parse() == Ok(*known)));
    assert!("brown".parse::<Construction>().is_err());
}
