//! Edits to the text of a Gmsh script. None moves a line, so Gmsh's messages still fit the file.

use std::ops::Range;

/// Statements that end in the name of a file or directory to write. `Printf` does so after a `>`.
const WRITING_STATEMENTS: [&str; 3] = ["Save", "Print", "CreateDirectory"];

/// The options with which Gmsh prints its errors and warnings. The launcher from PyPI ends with the
/// status 0 whatever happened, so only those tell of a failure.
const VISIBLE_ERRORS: [(&str, f64); 2] = [("General.Terminal", 1.0), ("General.Verbosity", 2.0)];

#[derive(Clone)]
pub(crate) struct Script {
    text: String,
    /// The text, byte for byte, with comments and the insides of strings blanked.
    code: Vec<u8>,
}

impl Script {
    pub fn new(text: String) -> Self {
        let mut code = text.clone().into_bytes();
        let mut at = 0;
        while at < code.len() {
            let end_of = |closing: &str, from: usize| {
                text[from..].find(closing).map_or(text.len(), |found| from + found)
            };
            let (blank, closing) = match code[at..] {
                [b'/', b'/', ..] => (at..end_of("\n", at), 0),
                [b'/', b'*', ..] => (at..(end_of("*/", at + 2) + 2).min(text.len()), 0),
                [b'"', ..] => (at + 1..end_of("\"", at + 1), 1),
                [b'\'', ..] => (at + 1..end_of("'", at + 1), 1),
                _ => (at..at, 1),
            };
            at = blank.end + closing;
            code[blank].fill(b' ');
        }
        Self { text, code }
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// Each name or keyword, with the place where the code goes on after it.
    fn words(&self) -> impl Iterator<Item = (Range<usize>, usize)> {
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.".contains(byte);
        let mut at = 0;
        self.code.chunk_by(move |a, b| in_word(a) == in_word(b)).filter_map(move |chunk| {
            at += chunk.len();
            let rest = in_word(&chunk[0]).then(|| self.code[at..].trim_ascii_start())?;
            Some((at - chunk.len()..at, self.code.len() - rest.len()))
        })
    }

    /// Where the expression that starts here ends.
    fn end_of_expression(&self, start: usize) -> usize {
        let mut depth = 0;
        let length = self.code[start..].iter().position(|byte| {
            depth += i32::from(b"([{".contains(byte)) - i32::from(b")]}".contains(byte));
            depth < 0 || (depth == 0 && b";,".contains(byte))
        });
        length.map_or(self.code.len(), |length| start + length)
    }

    /// Each `name = expression`, also within `DefineConstant`: the name, and the expression's place.
    fn assignments(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        self.words().filter_map(|(word, next)| {
            let assigns =
                self.code[next..].starts_with(b"=") && !self.code[next..].starts_with(b"==");
            assigns.then(|| (&self.text[word], next + 1..self.end_of_expression(next + 1)))
        })
    }

    /// The names that the script assigns.
    pub fn constants(&self) -> impl Iterator<Item = &str> {
        self.assignments().map(|(name, _)| name)
    }

    /// Whether the script could use a number of this name, also as `h~{1}` for `h_1`.
    pub fn mentions(&self, name: &str) -> bool {
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let mut words = self.words();
        is_name
            && words.any(|(word, next)| match self.code.get(next) {
                Some(b'~') => name.starts_with(&format!("{}_", &self.text[word])),
                Some(b'(' | b'[' | b'{') => false,
                _ => &self.text[word] == name,
            })
    }

    /// Whether the script assigns or updates this name.
    pub fn changes(&self, name: &str) -> bool {
        let is_update = |next: usize| {
            let operators = ["+=", "-=", "*=", "/=", "++", "--"];
            operators.iter().any(|operator| self.code[next..].starts_with(operator.as_bytes()))
        };
        self.constants().any(|constant| constant == name)
            || self.words().any(|(word, next)| &self.text[word] == name && is_update(next))
    }

    /// Replaces the values of a constant, but for updates such as `h = h / 2`. Returns how many.
    pub fn set(&mut self, name: &str, value: f64) -> usize {
        let uses: Vec<_> =
            self.words().filter(|(word, _)| &self.text[word.clone()] == name).collect();
        let is_fresh =
            |place: &Range<usize>| uses.iter().all(|(word, _)| !place.contains(&word.start));
        let places = self.assignments().filter(|(other, place)| *other == name && is_fresh(place));
        let edits: Vec<_> = places.map(|(_, place)| (place, format!(" {value}"))).collect();
        let count = edits.len();
        self.edit(edits);
        count
    }

    /// Undoes any option that would hide Gmsh's errors, and says whether the script sets one.
    pub fn keep_errors_visible(&mut self) -> bool {
        VISIBLE_ERRORS.into_iter().map(|(option, value)| self.set(option, value)).sum::<usize>() > 0
    }

    /// Whether the word that starts at `start`, and after which the code goes on at `next`, opens a
    /// statement. Gmsh reserves few words, so `Save` may as well be a variable or an attribute.
    fn is_statement(&self, start: usize, next: usize) -> bool {
        let before = self.code[..start].trim_ascii_end().last();
        let is_in_expression = before.is_some_and(|byte| b",=([{+-*/%^<>!&|?:#".contains(byte));
        let is_assigned = self.code.get(next).is_some_and(|byte| b"=+-*/[~".contains(byte));
        !is_in_expression && !is_assigned
    }

    /// Each statement that starts with one of these keywords: the keyword's place, and the rest's.
    fn statements(&self, keywords: &[&str]) -> Vec<(Range<usize>, Range<usize>)> {
        let mut found = Vec::new();
        for (word, next) in self.words() {
            if keywords.contains(&&self.text[word.clone()]) && self.is_statement(word.start, next) {
                found.push((word, next..self.end_of_expression(next)));
            }
        }
        found
    }

    /// Each such statement's keyword, and the file that it names if that is a plain string.
    pub fn file_names(&self, keywords: &[&str]) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.statements(keywords).into_iter().map(|(keyword, rest)| {
            let name = match self.code[rest.clone()].trim_ascii_end() {
                [b'"' | b'\'', inside @ .., b'"' | b'\''] if inside.trim_ascii().is_empty() => {
                    Some(&self.text[rest.start + 1..][..inside.len()])
                }
                _ => None,
            };
            (&self.text[keyword], name)
        })
    }

    /// The place of each expression that names a file to write.
    fn written_names(&self) -> Vec<Range<usize>> {
        let after = |open: usize| {
            let mut end = self.end_of_expression((open + 1).min(self.code.len()));
            while self.code.get(end) == Some(&b',') {
                end = self.end_of_expression(end + 1);
            }
            (end + 1).min(self.code.len())
        };
        let mut names = Vec::new();
        for (_, rest) in self.statements(&WRITING_STATEMENTS) {
            // In `Save View[0] "a.pos"`, the name follows the brackets.
            let code = &self.code[rest.clone()];
            let bracket = code.iter().position(|&byte| byte == b'[');
            let view = bracket.filter(|&at| code[..at].trim_ascii() == b"View");
            names.push(view.map_or(rest.start, |at| after(rest.start + at))..rest.end);
        }
        for (_, rest) in self.statements(&["Printf"]) {
            let start = after(rest.start).min(rest.end);
            if let Some(arrow) = self.code[start..rest.end].iter().position(|&byte| byte == b'>') {
                let appends = self.code.get(start + arrow + 1) == Some(&b'>');
                names.push(start + arrow + 1 + usize::from(appends)..rest.end);
            }
        }
        names.retain(|name| name.start < name.end);
        names.sort_by_key(|name| name.start);
        names
    }

    pub fn writes_or_exits(&self) -> bool {
        !self.written_names().is_empty() || !self.statements(&["Exit"]).is_empty()
    }

    /// Replaces each expression that names a file to write.
    pub fn wrap_written_names(&mut self, wrap: impl Fn(&str) -> String) {
        let edit = |name: Range<usize>| (name.clone(), format!(" {}", wrap(&self.one_line(name))));
        self.edit(self.written_names().into_iter().map(edit).collect());
    }

    /// Replaces the first argument of each call of a function.
    pub fn wrap_arguments(&mut self, function: &str, wrap: impl Fn(&str) -> String) {
        let mut edits = Vec::new();
        for (word, next) in self.words() {
            if &self.text[word] == function && matches!(self.code.get(next), Some(b'(' | b'[')) {
                let argument = next + 1..self.end_of_expression(next + 1);
                edits.push((argument.clone(), wrap(&self.one_line(argument))));
            }
        }
        self.edit(edits);
    }

    /// Replaces these statements, but for their semicolons. `rewrite` gets the keyword and the rest.
    pub fn rewrite_statements(
        &mut self,
        keywords: &[&str],
        rewrite: impl Fn(&str, &str) -> String,
    ) {
        let mut edits = Vec::new();
        for (keyword, rest) in self.statements(keywords) {
            let whole = keyword.start..rest.end;
            edits.push((whole, rewrite(&self.text[keyword], &self.one_line(rest))));
        }
        self.edit(edits);
    }

    /// Puts these statements before each `Exit`.
    pub fn before_exit(&mut self, statements: &str) {
        self.rewrite_statements(&["Exit"], |_, status| format!("{statements} Exit {status}"));
    }

    pub fn replace_word(&mut self, word: &str, replacement: &str) {
        let places = self.words().filter(|(place, _)| &self.text[place.clone()] == word);
        self.edit(places.map(|(place, _)| (place, replacement.to_owned())).collect());
    }

    /// An expression without its comments and line breaks.
    fn one_line(&self, place: Range<usize>) -> String {
        let mut bytes = Vec::new();
        let mut in_string = false;
        for at in place {
            in_string ^= matches!(self.code[at], b'"' | b'\'');
            let byte = if in_string { self.text.as_bytes()[at] } else { self.code[at] };
            bytes.push(if byte == b'\n' { b' ' } else { byte });
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    fn edit(&mut self, edits: Vec<(Range<usize>, String)>) {
        let (mut text, mut done) = (String::with_capacity(self.text.len()), 0);
        for (place, replacement) in edits {
            if place.start >= done {
                text += &self.text[done..place.start];
                text += &replacement;
                text.extend(self.text[place.clone()].matches('\n'));
                done = place.end;
            }
        }
        text += &self.text[done..];
        *self = Self::new(text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_h(text: &str) -> String {
        let mut script = Script::new(text.into());
        script.set("h", 0.5);
        script.into_text()
    }

    #[test]
    fn constants_are_set_however_they_are_declared() {
        assert_eq!(with_h("a = 1; h=Min(1,\n2); // é"), "a = 1; h= 0.5\n; // é");
        assert_eq!(with_h("h = 1; h = h / 2;"), "h = 0.5; h = h / 2;");
        assert_eq!(
            with_h("DefineConstant[ h = {1, Name \"h = 2;\"}, g = 2 ];"),
            "DefineConstant[ h = 0.5, g = 2 ];"
        );
        let untouched = "// h = 1;\n/* h = 2; */ hh = 3; Field[1].h = 4; If (h == 1) EndIf \"h";
        assert_eq!(with_h(untouched), untouched);
    }

    #[test]
    fn every_written_name_is_found() {
        let mut script = Script::new(
            r#"Mesh.SaveAll = 1; Save "a;.msh"; Save View[i[0]] StrCat(a, // b
"c"); Printf("%g > 1", f(1, 2)) >> name; Printf("%g", a > b);"#
                .into(),
        );
        assert!(script.writes_or_exits());
        script.wrap_written_names(|name| format!("<{}>", name.replace(' ', "")));
        assert_eq!(
            script.into_text(),
            r#"Mesh.SaveAll = 1; Save  <"a;.msh">; Save View[i[0]] <StrCat(a,"c")>
; Printf("%g > 1", f(1, 2)) >> <name>; Printf("%g", a > b);"#
        );
        assert!(!Script::new("Mesh.SaveAll = 1; // Save; Exit;".into()).writes_or_exits());
    }

    #[test]
    fn a_variable_may_have_the_name_of_a_statement() {
        let text = "Save = 0; Print[] = {1}; Save += 1; If (Save && !Exit) a = 2 * Save; EndIf";
        assert!(!Script::new(text.into()).writes_or_exits());
        assert!(Script::new("If (Save) Save \"a.msh\"; EndIf".into()).writes_or_exits());
    }

    #[test]
    fn a_script_cannot_silence_gmsh() {
        let mut script = Script::new("General.Terminal = 0; General.Verbosity=a; b = 0;".into());
        assert!(script.keep_errors_visible());
        assert_eq!(script.into_text(), "General.Terminal = 1; General.Verbosity= 2; b = 0;");
    }

    #[test]
    fn a_computed_name_is_told_from_a_plain_one() {
        let script =
            Script::new(r#"Include "a b.geo" ; Merge StrCat("a", "b"); Merge 'c';"#.into());
        let names: Vec<_> = script.file_names(&["Include", "Merge"]).collect();
        assert_eq!(names, [("Include", Some("a b.geo")), ("Merge", None), ("Merge", Some("c"))]);
    }

    #[test]
    fn a_script_cut_anywhere_can_be_edited() {
        let text = "h = 1; /* é */ Save View[0] \"é\"; Printf('a', 1) >> FileExists(b); Include \"c\"; Exit;";
        for (end, _) in text.char_indices() {
            let mut script = Script::new(text[..end].into());
            script.set("h", 2.0);
            script.wrap_arguments("FileExists", str::to_owned);
            script.wrap_written_names(str::to_owned);
            script.before_exit("");
            let names = script.file_names(&["Include"]).count();
            assert_eq!(names, text[..end].matches("Include").count());
        }
    }
}
