//! A picture inside a text, as a `data:` address. Browsers run no script in a picture that is shown
//! this way, and load nothing for it.

use base64::prelude::{BASE64_STANDARD, Engine};
use memchr::memmem;
use quick_xml::events::Event;

const LARGEST_PICTURE: usize = 200_000;

/// The `data:` address of a file's content, if that is a picture within the limit.
pub fn picture_address(bytes: &[u8]) -> Option<String> {
    let format = match bytes {
        _ if bytes.len() > LARGEST_PICTURE => return None,
        [0x89, b'P', b'N', b'G', ..] => "png",
        [0xff, 0xd8, 0xff, ..] => "jpeg",
        _ => memmem::find(bytes, b"<svg").map(|_| "svg+xml")?,
    };
    Some(format!("data:image/{format};base64,{}", BASE64_STANDARD.encode(bytes)))
}

pub(super) fn is_picture(address: &str) -> bool {
    let bytes = address.split_once(',').and_then(|(_, data)| BASE64_STANDARD.decode(data).ok());
    bytes.and_then(|bytes| picture_address(&bytes)).is_some_and(|usual| usual == address)
}

/// The width of the picture at a `data:` address over its height, if its header tells that.
pub fn picture_ratio(address: &str) -> Option<f64> {
    let bytes = BASE64_STANDARD.decode(address.split_once(',')?.1).ok()?;
    let number = |at: usize| Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?));
    let (width, height): (f64, f64) = match bytes[..] {
        [0x89, ..] => (number(18)?.into(), number(22)?.into()),
        [0xff, ..] => {
            // Each segment of a JPEG has a marker and its length. Those from C0 to C2 give the size.
            let mut at = 2;
            while !(0xffc0..=0xffc2).contains(&number(at)?) {
                at += 2 + usize::from(number(at + 2)?);
            }
            (number(at + 7)?.into(), number(at + 5)?.into())
        }
        _ => {
            // Only the first tag is read, so a picture that nests without end does no harm.
            let mut reader =
                quick_xml::Reader::from_reader(&bytes[memmem::find(&bytes, b"<svg")?..]);
            let (Event::Start(root) | Event::Empty(root)) = reader.read_event().ok()? else {
                return None;
            };
            let attribute = |name| Some(root.try_get_attribute(name).ok()??.value.to_string());
            let length = |name| Some(attribute(name)?.parse::<svgtypes::Length>().ok()?.number);
            let view = attribute("viewBox").and_then(|it| it.parse::<svgtypes::ViewBox>().ok());
            view.map(|it| (it.w, it.h)).or(length("width").zip(length("height")))?
        }
    };
    Some(width / height).filter(|it| it.is_normal())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_format_tells_its_shape() {
        let png = [&b"\x89PNG"[..], &[0; 12], &[0, 0, 0, 40, 0, 0, 0, 20]].concat();
        let jpeg = [0xff, 0xd8, 0xff, 0xe0, 0, 3, 0, 0xff, 0xc0, 0, 9, 8, 0, 20, 0, 40];
        for bytes in
            [&png[..], &jpeg, br#"<svg viewBox="0 0 8 4"/>"#, br#"<svg width="8px" height="4px"/>"#]
        {
            assert_eq!(picture_ratio(&picture_address(bytes).unwrap()), Some(2.0));
            assert_eq!(picture_ratio(&picture_address(&bytes[..12]).unwrap()), None);
        }
    }
}
