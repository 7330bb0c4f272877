//! What the pages of both reports have in common.

use std::fmt::Write;

use serde::Serialize;

use crate::diagnostics::Message;
use crate::output::chart::STYLES;
use crate::output::markup::escaped;

/// JSON in which a number that is not finite is `null`.
pub(super) fn compact(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string")
}

pub(super) fn repeat(job: &str, command: &str) -> String {
    format!("<h2>To repeat this {job}</h2>\n<pre id=\"command\">{}</pre>", escaped(command))
}

/// `kind` is `warning` or `note`.
pub(super) fn messages(kind: &str, messages: &[Message]) -> String {
    let mut html = String::new();
    for Message { code, message } in messages {
        let code = escaped(code);
        let message = escaped(message);
        let _ =
            writeln!(html, r#"<p class="{kind}"><b>{kind}</b> <code>{code}</code> {message}</p>"#);
    }
    html
}

/// The script reads each JSON text of `data` by its name.
pub(super) fn page<'a>(
    title: &str,
    body: &str,
    data: impl IntoIterator<Item = (&'a str, &'a str)>,
    script: &str,
) -> String {
    let mut html = format!(
        include_str!("page.html"),
        title = escaped(title),
        style = include_str!("style.css"),
        body = body,
        version = env!("CARGO_PKG_VERSION"),
    );
    let mut add = |name: &str, json: &str| {
        // Only a string can hold a `<`, and there it must not end the element.
        let json = json.replace('<', "\\u003c");
        let _ =
            writeln!(html, r#"<script type="application/json" id="{name}-data">{json}</script>"#);
    };
    data.into_iter().for_each(|(name, json)| add(name, json));
    add("styles", &compact(&STYLES));
    let shared = concat!(
        include_str!("common.js"),
        include_str!("scale.js"),
        include_str!("chart.js"),
        include_str!("figure.js")
    );
    let _ = write!(html, "<script>\n{shared}{script}</script>\n</body>\n</html>\n");
    html
}
