//! Just enough of Thrift's compact encoding to see two sizes before the `parquet` crate trusts them.

const INTEGER: u8 = 5;
const LIST: u8 = 9;
const STRUCT: u8 = 12;
/// Parquet's own structures are far less deep.
const MAX_DEPTH: u32 = 16;

/// How long a page will be once it is unpacked, from the start of its header.
pub(super) fn unpacked_page_len(header: &[u8]) -> Option<u64> {
    let mut header = Thrift(header);
    (header.skip_to(Some(2), &mut 0, 0)? == Some(INTEGER)).then(|| Some(header.varint()? >> 1))?
}

/// How deep the columns of a footer are nested.
pub(super) fn schema_depth(footer: &[u8]) -> Option<usize> {
    let mut footer = Thrift(footer);
    (footer.skip_to(Some(2), &mut 0, 0)? == Some(LIST)).then_some(())?;
    // For each open group, how many of its members are still to come.
    let (mut open, mut deepest) = (Vec::new(), 0);
    for _ in 0..footer.list()?.0 {
        let (mut field, mut members) = (0, 0);
        while footer.skip_to(Some(5), &mut field, 1)?.is_some() {
            members = footer.varint()? >> 1;
        }
        open.last_mut().into_iter().for_each(|left| *left -= 1);
        open.push(members);
        deepest = deepest.max(open.len());
        while open.pop_if(|left| *left == 0).is_some() {}
    }
    Some(deepest)
}

pub(super) struct Thrift<'a>(pub &'a [u8]);

impl Thrift<'_> {
    fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    pub fn varint(&mut self) -> Option<u64> {
        let len = 1 + self.0.iter().take(10).position(|byte| byte & 0x80 == 0)?;
        let bytes = self.0.split_off(..len)?;
        Some(bytes.iter().rev().fold(0, |number, byte| number << 7 | u64::from(byte & 0x7f)))
    }

    /// The count and the type of its items.
    fn list(&mut self) -> Option<(u64, u8)> {
        let byte = self.byte()?;
        Some((if byte >> 4 == 15 { self.varint()? } else { (byte >> 4).into() }, byte & 15))
    }

    /// Skips a struct's fields up to the `wanted` one and gives its type, or else skips to its end.
    fn skip_to(&mut self, wanted: Option<u64>, field: &mut u64, depth: u32) -> Option<Option<u8>> {
        loop {
            let byte = self.byte()?;
            *field = match (byte >> 4, byte & 15) {
                (_, 0) => return Some(None),
                (0, _) => self.varint()? >> 1,
                (step, _) => field.checked_add(step.into())?,
            };
            match byte & 15 {
                kind if Some(*field) == wanted => return Some(Some(kind)),
                // A boolean field has its value in its type.
                1 | 2 => {}
                kind => self.skip(kind, depth + 1)?,
            }
        }
    }

    fn skip(&mut self, kind: u8, depth: u32) -> Option<()> {
        let len = match kind {
            _ if depth > MAX_DEPTH => return None,
            1..=3 => 1,
            4..=6 => return self.varint().map(drop),
            7 => 8,
            8 => self.varint()?.try_into().ok()?,
            LIST => {
                let (count, kind) = self.list()?;
                return (0..count).try_for_each(|_| self.skip(kind, depth + 1));
            }
            STRUCT => return self.skip_to(None, &mut 0, depth).map(drop),
            _ => return None,
        };
        self.0.split_off(..len).map(drop)
    }
}
