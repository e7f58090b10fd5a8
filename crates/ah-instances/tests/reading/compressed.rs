//! gzip.

use std::{
    cell::Cell,
    io::{Read, Write},
};

use ah_instances::{MAX_RECORD_BYTES, Options, Reader};
use flate2::{Compression, write::GzEncoder};

use crate::{SAME, check, read_with};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_layout_reads_the_same_in_one_member_or_several() {
    for text in SAME {
        assert_eq!(read_with(&gzip(text.as_bytes())[..], |_| {}), "1/2 1/4 1", "{text:?}");
    }
    let members = [gzip(b"name,size\na,1"), gzip(b""), gzip(b"2\nb,3\n")].concat();
    let wide: Vec<_> = "\u{feff}size\n5\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    check(&[(members, "", "12 3"), (gzip(&wide), "", "5"), (gzip(b""), "", "")]);
}

#[test]
fn zeros_after_a_member_are_padding_and_other_bytes_are_not() {
    let padded = |zeros| [gzip(b"0.5\n"), vec![0; zeros]].concat();
    check(&[
        (padded(1), "", "1/2"),
        ([padded(100_000), padded(512)].concat(), "", "1/2 1/2"),
        ([padded(3), b"0.25 and more\n".into()].concat(), "", "!the gzip data is damaged"),
    ]);
}

#[test]
fn a_cut_or_a_changed_byte_is_an_error() {
    let whole = gzip(b"0.5\n0.25\n1\n");
    for end in 2..whole.len() {
        check(&[(&whole[..end], "", "!the gzip data is damaged or cut off")]);
    }
    // The header has fields that nothing checks.
    for at in 10..whole.len() {
        let mut changed = whole.clone();
        changed[at] ^= 1;
        check(&[(changed, "", "!")]);
    }
}

#[test]
fn what_it_unpacks_to_has_the_limits_of_any_input() {
    let long = gzip(&vec![b'1'; 2 * MAX_RECORD_BYTES]);
    check(&[(long, "", "!longer than the limit"), (gzip(&gzip(b"1\n")), "", "!no text file")]);
}

#[test]
fn a_member_on_a_live_pipe_is_answered_before_the_next() {
    struct Members<'a>(&'a Cell<usize>);
    impl Read for Members<'_> {
        fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
            self.0.set(self.0.get() + 1);
            gzip(b"0.5\n").as_slice().read(out)
        }
    }
    let reads = Cell::new(0);
    let mut reader = Reader::new(Members(&reads), &Options::default()).unwrap();
    for count in 1..4 {
        assert!(reader.next_item().unwrap().is_some() && reader.is_compressed());
        assert_eq!(reads.get(), count);
    }
}
