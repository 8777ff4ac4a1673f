use std::ops::Range;

use crate::ModifiedSuffixTree;

impl ModifiedSuffixTree {
    /// Draws the tree in Graphviz's DOT language.
    ///
    /// `label` spells a pattern, given as a fragment; whatever it returns is shown as plain text.
    /// A leaf shows the start of its suffix. A suffix that is itself a pattern shares that node.
    pub fn to_graphviz(&self, label: impl Fn(Range<usize>) -> String) -> String {
        let len = self.suffix_parents().len();
        let mut lines = vec!["digraph {".to_owned(), "  n0 [shape=point];".to_owned()];
        for node in self.pattern_nodes() {
            let pattern = self.pattern(node);
            let suffix = len - pattern.len();
            let mut text = escaped(&label(pattern));
            if self.suffix_parents()[suffix] as usize == node {
                text += &format!("\\n{suffix}");
            }
            lines.push(format!("  n{node} [label=\"{text}\", color=red];"));
            lines.push(format!("  n{} -> n{node};", self.nodes().parent(node)));
        }
        for (start, &parent) in self.suffix_parents().iter().enumerate() {
            if self.pattern(parent as usize).len() < len - start {
                lines.push(format!("  s{start} [label=\"{start}\", shape=plain];"));
                lines.push(format!("  n{parent} -> s{start};"));
            }
        }
        lines.join("\n") + "\n}\n"
    }
}

fn escaped(text: &str) -> String {
    let escape = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        '&' => "&amp;".to_owned(),
        _ if letter.is_control() => format!("\\{}", letter.escape_default()),
        _ => letter.to_string(),
    };
    text.chars().map(escape).collect()
}
