//! Unpacks gzip as it is read, within a limit on how far it may swell.

use std::io::{self, BufReader, ErrorKind, Read};

use flate2::bufread::MultiGzDecoder;

use super::error::Problem;
use super::file::{Input, Progress, Watched, most_unpacked};

pub(super) fn unpack(input: Input<'_>) -> Input<'_> {
    let (input, packed) = input.watched();
    let decoder = MultiGzDecoder::new(BufReader::with_capacity(1 << 16, input));
    Input::Stream(Box::new(Unpacked { decoder, packed: packed.clone(), len: 0 }), packed)
}

struct Unpacked<'a> {
    decoder: MultiGzDecoder<BufReader<Watched<'a>>>,
    packed: Progress,
    len: u64,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => Problem::new("the gzip stream was cut short").into(),
            ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                Problem::new(error).within("the gzip stream is damaged").into()
            }
            _ => error,
        })?;
        self.len += count as u64;
        if self.len > most_unpacked(self.packed.done()) {
            let cause = format!(
                "the gzip stream expands from {} to {} bytes, past the limit; unpack it yourself if you trust it",
                self.packed.done(),
                self.len
            );
            return Err(Problem::new(cause).into());
        }
        Ok(count)
    }
}
