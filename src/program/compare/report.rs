//! The results of a comparison, as tables for a terminal and as a web page.

use std::fmt::Write;

use super::targets::TargetVerdict;
use super::{Difference, TargetDifference};
use crate::renderer::PassTimes;
use crate::renderer::shader::InterfaceDifference;

pub struct ViewResult {
    /// Its pictures are `NAME-a.png`, `NAME-b.png` and `NAME-heat.png`.
    pub name: String,
    pub difference: Difference,
    /// Each that differs has pictures too, as `targets/NAME-TARGET-a.png` and so on.
    pub targets: Vec<TargetDifference>,
}

pub struct DiffReport {
    pub packs: [String; 2],
    pub renderer: String,
    pub tolerance: u8,
    pub views: Vec<ViewResult>,
    pub interfaces: Vec<InterfaceDifference>,
    /// For each pack, every pass of every view.
    pub times: [PassTimes; 2],
}

struct Table {
    title: String,
    /// The first is the heading.
    rows: Vec<Vec<String>>,
}

impl DiffReport {
    pub fn differs(&self) -> bool {
        self.views.iter().any(|view| view.difference.differing > 0)
    }

    pub fn to_text(&self) -> String {
        let mut text = format!("A: {}\nB: {}\n", self.packs[0], self.packs[1]);
        for Table { title, rows } in self.tables() {
            let width = |column: usize| {
                rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
            };
            text += &format!("\n{title}\n");
            for row in &rows {
                let cells = row
                    .iter()
                    .enumerate()
                    .map(|(column, cell)| format!("  {cell:<0$}", width(column)));
                text += cells.collect::<String>().trim_end();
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
                writeln!(
                    page,
                    "<tr>{}</tr>",
                    row.iter()
                        .map(|cell| format!("<td>{}</td>", escaped(cell)))
                        .collect::<String>()
                )?;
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
        let table = |title: String, heading: &[&str], rows: Vec<Vec<String>>| Table {
            title,
            rows: [heading.iter().map(|&cell| cell.to_owned()).collect()]
                .into_iter()
                .chain(rows)
                .collect(),
        };
        let pictures = self.views.iter().map(|ViewResult { name, difference, .. }| {
            let Difference { differing, largest_error, psnr, .. } = difference;
            let share = format!("{:.2}%", difference.percent());
            vec![
                name.clone(),
                differing.to_string(),
                share,
                largest_error.to_string(),
                format!("{psnr:.1}"),
            ]
        });
        let interfaces = self.interfaces.iter().flat_map(|difference| {
            let sides = ["A", "B"]
                .into_iter()
                .zip(&difference.only_in)
                .filter(|(_, items)| !items.is_empty());
            sides.flat_map(move |(side, items)| {
                items.chunks(3).map(move |line| {
                    vec![difference.program.clone(), side.to_owned(), line.join(", ")]
                })
            })
        });
        [
            table(
                format!("Pictures (tolerance {} of 255)", self.tolerance),
                &["view", "differing pixels", "share", "largest error", "PSNR dB"],
                pictures.collect(),
            ),
            table(
                "Targets (those not listed are the same)".to_owned(),
                &["view", "target", "differing texels", "largest error"],
                self.target_rows(),
            ),
            table(
                format!("Mean time per pass on {}", self.renderer),
                &["pass", "A ms", "B ms"],
                self.time_rows(),
            ),
            table(
                format!("Interfaces: {} programs differ", self.interfaces.len()),
                &["program", "only in", "what"],
                interfaces.collect(),
            ),
        ]
    }

    fn target_rows(&self) -> Vec<Vec<String>> {
        let mut rows = Vec::new();
        for view in &self.views {
            for target in &view.targets {
                let (view, verdict, error) = match &target.verdict {
                    TargetVerdict::OnlyIn(side) => {
                        ("all", format!("only in {}", ["A", "B"][*side]), String::new())
                    }
                    TargetVerdict::Unlike(shapes) => ("all", shapes.clone(), String::new()),
                    _ if !target.differs() => continue,
                    TargetVerdict::Compared { percent, largest_error } => {
                        (&*view.name, format!("{percent:.2}%"), format!("{largest_error:.6}"))
                    }
                };
                let row = vec![view.to_owned(), target.name.clone(), verdict, error];
                rows.extend((!rows.contains(&row)).then_some(row));
            }
        }
        rows
    }

    fn time_rows(&self) -> Vec<Vec<String>> {
        let mut rows: Vec<Vec<String>> = Vec::new();
        for (pass, _) in self.times.iter().flatten() {
            let mean = |times: &PassTimes| {
                let own: Vec<f64> = times
                    .iter()
                    .filter(|(name, _)| name == pass)
                    .map(|(_, time)| time.as_secs_f64())
                    .collect();
                if own.is_empty() {
                    "-".to_owned()
                } else {
                    format!("{:.3}", 1000.0 * own.iter().sum::<f64>() / own.len() as f64)
                }
            };
            if rows.iter().all(|row| row[0] != *pass) {
                rows.push(vec![pass.to_owned(), mean(&self.times[0]), mean(&self.times[1])]);
            }
        }
        rows
    }
}

/// Two pictures under a wipe slider, and their heat map. `stem` starts each file's path.
fn section(title: &str, note: &str, stem: &str) -> String {
    let [title, note, stem] = [title, note, stem].map(escaped);
    format!(
        r#"<section><h2>{title} <small>{note}</small></h2>
<div class="wipe"><img src="{stem}-b.png" alt="B"><img src="{stem}-a.png" alt="A"><span>A</span><span>B</span>
<input type="range" min="0" max="100" step="0.1" value="50" aria-label="Wipe between A and B"></div>
<img class="heat" src="{stem}-heat.png" alt="Heat map"></section>
"#
    )
}

fn escaped(text: &str) -> String {
    text.chars()
        .map(|c| if "&<>\"'".contains(c) { format!("&#{};", c as u32) } else { c.to_string() })
        .collect()
}
