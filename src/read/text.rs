//! Makes a text format's bytes fit for a parser that looks for ASCII characters.

use encoding_rs::UTF_8;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::charset::{Charset, marked_encoding};
use super::error::Result;
use super::file::Input;

/// Each ASCII byte must be that character, which UTF-16 and Shift JIS do not give.
pub(super) fn to_ascii_compatible(
    mut input: Input<'_>,
    chosen: Option<Charset>,
) -> Result<(Input<'_>, Charset)> {
    let head = input.peek(4)?;
    let is_wide = matches!(head[..], [0xff, 0xfe, 0, 0] | [0, 0, ..] | [_, 0, 0, 0]);
    if is_wide && (head.contains(&b'{') || head.contains(&0xff)) {
        bail!(Format, "this is UTF-32; convert it with `iconv -f UTF-32 -t UTF-8 FILE`");
    }
    match marked_encoding(&head).map(Charset::Standard).or(chosen).unwrap_or(Charset::Undeclared) {
        Charset::Standard(encoding) if encoding != UTF_8 && !encoding.is_single_byte() => {
            let (input, progress) = input.watched();
            let decoded = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(input);
            Ok((Input::Stream(Box::new(decoded), progress), Charset::Standard(UTF_8)))
        }
        charset => Ok((input, charset)),
    }
}
