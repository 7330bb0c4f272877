//! Names from the user, made safe for XML and HTML.

/// A text without the control characters that XML cannot hold.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub(super) fn escaped(text: &str) -> String {
    quick_xml::escape::escape(&printable(text)).into_owned()
}
