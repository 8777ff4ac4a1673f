//! Generated regions in a page of prose.

use anyhow::{Context, Result, ensure};

const BEGIN: &str = "<!-- begin ";
const END: &str = "<!-- end -->";

/// Replaces what lies between `<!-- begin NAME -->` and the next `<!-- end -->`.
pub(super) fn fill(page: &str, name: &str, content: &str) -> Result<String> {
    let begin = format!("{BEGIN}{name} -->");
    let (before, rest) =
        page.split_once(&begin).with_context(|| format!("the page has no `{begin}`"))?;
    let unclosed = || format!("`{begin}` has no `{END}`");
    let (old, after) = rest.split_once(END).with_context(unclosed)?;
    ensure!(!old.contains(BEGIN), unclosed());
    Ok(format!("{before}{begin}\n\n{content}\n{END}{after}"))
}

#[cfg(test)]
mod tests {
    use super::fill;

    #[test]
    fn only_the_named_region_changes() {
        let page = "Prose <!-- begin a -->old<!-- end --> more <!-- begin b -->kept<!-- end -->";
        let filled = fill(page, "a", "new\n").unwrap();
        assert_eq!(filled, page.replace("old", "\n\nnew\n\n"));
        assert_eq!(fill(&filled, "a", "new\n").unwrap(), filled);
    }

    #[test]
    fn a_broken_marker_never_swallows_prose() {
        let page = "<!-- begin a --> prose <!-- begin b --><!-- end --><!-- begin c -->";
        for name in ["a", "c", "absent"] {
            assert!(fill(page, name, "").is_err());
        }
    }
}
