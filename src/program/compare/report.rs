//! The results of a comparison, as tables for a terminal and as a web page.

use std::fmt::Write;

use super::targets::TargetVerdict;
use super::{Difference, TargetDifference};
use crate::renderer::scene::PassTime;
use crate::renderer::shader::InterfaceDifference;

/// The report's names for the first pack and the second.
const SIDES: [&str; 2] = ["A", "B"];

pub struct ViewResult {
    /// The view's pictures are `NAME-a.png`, `NAME-b.png` and `NAME-heat.png`.
    pub name: String,
    pub difference: Difference,
    /// Each target that differs has pictures too, such as `targets/NAME-TARGET-a.png`.
    pub targets: Vec<TargetDifference>,
}

pub struct DiffReport {
    pub packs: [String; 2],
    pub renderer: String,
    pub tolerance: u8,
    pub views: Vec<ViewResult>,
    /// The programs whose declarations differ between the two packs.
    pub interfaces: Vec<InterfaceDifference>,
    /// Each pack has a list of the time of every pass in every view.
    pub times: [Vec<PassTime>; 2],
}

struct Table {
    title: String,
    /// The first row is the heading.
    rows: Vec<Vec<String>>,
}

impl Table {
    fn new(title: String, heading: &[&str], mut rows: Vec<Vec<String>>) -> Self {
        rows.insert(0, heading.iter().map(|&cell| cell.to_owned()).collect());
        Self { title, rows }
    }

    fn column_width(&self, column: usize) -> usize {
        self.rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
    }
}

impl DiffReport {
    pub fn differs(&self) -> bool {
        self.views.iter().any(|view| view.difference.differing > 0)
    }

    pub fn to_text(&self) -> String {
        let mut text = format!("A: {}\nB: {}\n", self.packs[0], self.packs[1]);
        for table in self.tables() {
            text += &format!("\n{}\n", table.title);
            for row in &table.rows {
                let mut line = String::new();
                for (column, cell) in row.iter().enumerate() {
                    line += &format!("  {cell:<width$}", width = table.column_width(column));
                }
                text += line.trim_end();
                text += "\n";
            }
        }
        text
    }

    pub fn to_html(&self) -> Result<String, std::fmt::Error> {
        let [a, b] = self.packs.each_ref().map(|name| escaped(name));
        let mut page = include_str!("report_head.html").to_owned();
        write!(page, "<title>{a} against {b}</title>\n<h1><b>A</b> {a} <b>B</b> {b}</h1>\n")?;
        for Table { title, rows } in self.tables() {
            write!(page, "<details open><summary>{}</summary><table>", escaped(&title))?;
            for row in rows {
                let cells: String =
                    row.iter().map(|cell| format!("<td>{}</td>", escaped(cell))).collect();
                writeln!(page, "<tr>{cells}</tr>")?;
            }
            page += "</table></details>\n";
        }
        for ViewResult { name, difference, targets } in &self.views {
            page += &section(name, &format!("{:.2}% differ", difference.percent()), name);
            for target in targets.iter().filter(|target| target.differs()) {
                page += &section(
                    name,
                    &format!("target {}", target.name),
                    &format!("targets/{name}-{}", target.name),
                );
            }
        }
        Ok(page)
    }

    fn tables(&self) -> [Table; 4] {
        [
            Table::new(
                format!("Pictures (tolerance {} of 255)", self.tolerance),
                &["view", "differing pixels", "share", "largest error", "PSNR dB"],
                self.picture_rows(),
            ),
            Table::new(
                "Targets (those not listed are the same)".to_owned(),
                &["view", "target", "differing texels", "largest error"],
                self.target_rows(),
            ),
            Table::new(
                format!("Mean time per pass on {}", self.renderer),
                &["pass", "A ms", "B ms"],
                self.time_rows(),
            ),
            Table::new(
                format!("Interfaces: {} programs differ", self.interfaces.len()),
                &["program", "only in", "what"],
                self.interface_rows(),
            ),
        ]
    }

    fn picture_rows(&self) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for ViewResult { name, difference, .. } in &self.views {
            rows.push(vec![
                name.clone(),
                difference.differing.to_string(),
                format!("{:.2}%", difference.percent()),
                difference.largest_error.to_string(),
                format!("{:.1}", difference.psnr),
            ]);
        }
        rows
    }

    fn interface_rows(&self) -> Vec<Vec<String>> {
        const NAMES_PER_ROW: usize = 3;
        let mut rows = Vec::new();
        for difference in &self.interfaces {
            for (side, names) in SIDES.into_iter().zip(&difference.only_in) {
                for names in names.chunks(NAMES_PER_ROW) {
                    rows.push(vec![difference.program.clone(), side.to_owned(), names.join(", ")]);
                }
            }
        }
        rows
    }

    fn target_rows(&self) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for view in &self.views {
            for target in &view.targets {
                let make_row = |view: &str, verdict: String, error: String| {
                    vec![view.to_owned(), target.name.clone(), verdict, error]
                };
                let row = match &target.verdict {
                    TargetVerdict::OnlyIn(side) => {
                        make_row("all", format!("only in {}", SIDES[*side]), String::new())
                    }
                    TargetVerdict::Unlike(description) => {
                        make_row("all", description.clone(), String::new())
                    }
                    TargetVerdict::Compared { .. } if !target.differs() => continue,
                    TargetVerdict::Compared { percent, largest_error } => {
                        let error = format!("{largest_error:.6}");
                        make_row(&view.name, format!("{percent:.2}%"), error)
                    }
                };
                // A row for all views comes up once for each view, and is listed only once.
                if !rows.contains(&row) {
                    rows.push(row);
                }
            }
        }
        rows
    }

    fn time_rows(&self) -> Vec<Vec<String>> {
        let mut rows: Vec<Vec<String>> = Vec::new();
        for PassTime { name: pass, .. } in self.times.iter().flatten() {
            // The first cell of a row is the name of its pass.
            let is_listed = rows.iter().any(|row| row[0] == *pass);
            if !is_listed {
                let [in_a, in_b] = self.times.each_ref().map(|times| mean_time(times, pass));
                rows.push(vec![pass.to_owned(), in_a, in_b]);
            }
        }
        rows
    }
}

/// Formats the mean time of `pass` in milliseconds, or gives a dash if it never ran.
fn mean_time(times: &[PassTime], pass: &str) -> String {
    let runs = times.iter().filter(|run| run.name == pass);
    let seconds: Vec<f64> = runs.map(|run| run.duration.as_secs_f64()).collect();
    if seconds.is_empty() {
        return "-".to_owned();
    }
    format!("{:.3}", 1000.0 * seconds.iter().sum::<f64>() / seconds.len() as f64)
}

/// Returns the HTML for two pictures under a wipe slider, and their heat map. Each picture's path
/// starts with `stem`.
fn section(title: &str, note: &str, stem: &str) -> String {
    let title = escaped(title);
    let note = escaped(note);
    let stem = escaped(stem);
    format!(
        r#"<section><h2>{title} <small>{note}</small></h2>
<div class="wipe"><img src="{stem}-b.png" alt="B"><img src="{stem}-a.png" alt="A"><span>A</span><span>B</span>
<input type="range" min="0" max="100" step="0.1" value="50" aria-label="Wipe between A and B"></div>
<img class="heat" src="{stem}-heat.png" alt="Heat map"></section>
"#
    )
}

/// Replaces the characters that are special in HTML with numeric references.
fn escaped(text: &str) -> String {
    let mut html = String::new();
    for character in text.chars() {
        if "&<>\"'".contains(character) {
            html += &format!("&#{};", u32::from(character));
        } else {
            html.push(character);
        }
    }
    html
}
