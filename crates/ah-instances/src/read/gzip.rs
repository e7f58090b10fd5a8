//! Inputs compressed with gzip. They are unpacked as they are read, and only once.

use super::{ReadError, source::Source};

pub(super) const MAGIC: &[u8] = b"\x1f\x8b";

#[cfg(not(feature = "gzip"))]
pub(super) fn unpack(_: Source<'_>) -> Result<Source<'_>, ReadError> {
    Err(super::Cause::Feature("gzip").at(1))
}

#[cfg(feature = "gzip")]
pub(super) fn unpack(source: Source<'_>) -> Result<Source<'_>, ReadError> {
    use std::io::{self, BufRead, BufReader, ErrorKind, Read};

    use flate2::bufread::GzDecoder;

    /// The content of one member after another, or `None` past the last.
    struct Members<R>(Option<GzDecoder<R>>);

    impl<R: BufRead> Read for Members<R> {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            while let Some(member) = &mut self.0 {
                let count = member.read(out).map_err(explained)?;
                if count > 0 || out.is_empty() {
                    return Ok(count);
                }
                let goes_on = skip_zeros(member.get_mut())?;
                self.0 =
                    self.0.take().filter(|_| goes_on).map(|it| GzDecoder::new(it.into_inner()));
            }
            Ok(0)
        }
    }

    /// Tapes and `tar` pad a file with zeros. This tells whether anything follows them.
    fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
        loop {
            let ahead = input.fill_buf()?;
            match ahead.iter().take_while(|&&byte| byte == 0).count() {
                0 => return Ok(!ahead.is_empty()),
                zeros => input.consume(zeros),
            }
        }
    }

    /// Says of the decoder's own errors that they are about gzip.
    fn explained(error: io::Error) -> io::Error {
        match error.kind() {
            ErrorKind::InvalidInput | ErrorKind::InvalidData | ErrorKind::UnexpectedEof => {
                io::Error::new(
                    error.kind(),
                    format!("the gzip data is damaged or cut off: {error}"),
                )
            }
            _ => error,
        }
    }

    let input = BufReader::with_capacity(1 << 15, source.into_reader());
    Source::open(Members(Some(GzDecoder::new(input))))
}
