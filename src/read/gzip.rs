//! Unpacks gzip as it is read, within a limit on how far it may swell.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::error::Problem;
use super::file::{Input, PAST_THE_LIMIT, Progress, Watched, most_unpacked};

pub(super) fn unpack(input: Input<'_>) -> Input<'_> {
    let (input, packed) = input.watched();
    let member = Some(GzDecoder::new(BufReader::with_capacity(1 << 16, input)));
    Input::Stream(Box::new(Unpacked { member, packed: packed.clone(), len: 0 }), packed)
}

struct Unpacked<'a> {
    /// Files that were joined are several members in a row. `None` after the last.
    member: Option<GzDecoder<BufReader<Watched<'a>>>>,
    packed: Progress,
    len: u64,
}

impl Unpacked<'_> {
    fn read_members(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.member.as_mut().filter(|_| !buffer.is_empty()) {
            if let count @ 1.. = member.read(buffer)? {
                return Ok(count);
            }
            // Tapes and loggers pad a member with zeros.
            let input = member.get_mut();
            while let zeros @ 1.. = input.fill_buf()?.iter().take_while(|&&byte| byte == 0).count()
            {
                input.consume(zeros);
            }
            let has_more = !input.fill_buf()?.is_empty();
            self.member =
                self.member.take().filter(|_| has_more).map(|it| GzDecoder::new(it.into_inner()));
        }
        Ok(0)
    }
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.read_members(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => {
                problem!("the gzip stream was cut short").needing_new_copy().into()
            }
            ErrorKind::InvalidInput | ErrorKind::InvalidData => {
                Problem::new(error).within("the gzip stream is damaged").needing_new_copy().into()
            }
            _ => error,
        })?;
        self.len += count as u64;
        let (packed, len) = (self.packed.done(), self.len);
        if len > most_unpacked(packed) {
            bail!("the gzip stream expands from {packed} to {len} bytes, {PAST_THE_LIMIT}");
        }
        Ok(count)
    }
}
