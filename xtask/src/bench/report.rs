//! The results, as text.

use super::Row;
use super::plan::{Contender, GOALS, Goal, PAIRS, Pair, Quantity};

const PEERS: [Contender; 7] = [
    Contender::C2,
    Contender::Jdk25,
    Contender::C,
    Contender::C1,
    Contender::Xint,
    Contender::Serial,
    Contender::Bare,
];

impl Row {
    /// dexlift's figure over HotSpot's, if both were measured.
    pub fn ratio(&self, against: Contender, quantity: Quantity) -> Option<f64> {
        let ours = self.medians.get(&against.ours())?;
        let theirs = self.medians.get(&against)?;
        Some(match quantity {
            Quantity::Time => ours.nanos / theirs.nanos,
            Quantity::PeakMemory => ours.peak_bytes / theirs.peak_bytes,
        })
    }
}

/// One line for a case that has just been measured.
pub fn progress(row: &Row) -> String {
    let mut line = format!("{:26}", row.name);
    for (&vm, sample) in &row.medians {
        line += &format!("  {} {:.3} ms", vm.name(), sample.nanos / 1e6);
        if PEERS.contains(&vm)
            && let Some(ratio) = row.ratio(vm, Quantity::Time)
        {
            line += &format!(" ({ratio:.2})");
        }
    }
    line
}

/// Tables of the cases and of the targets.
pub fn markdown(rows: &[Row]) -> String {
    let goal_header = ["Group", "Over", "Geometric mean", "Worst", "Target", "Met"];
    let goals = GOALS.iter().filter_map(|goal| goal_cells(goal, rows));
    let pair_header = ["Time of", "dexlift", "HotSpot", "Target", "Met"];
    let pairs = PAIRS.iter().filter_map(|pair| pair_cells(pair, rows));
    let tables = [
        case_table(rows),
        table(&goal_header, goals),
        table(&pair_header, pairs),
    ];
    let tables: Vec<String> = tables.into_iter().flatten().collect();
    tables.join("\n")
}

fn case_table(rows: &[Row]) -> Option<String> {
    let measured = |vm: &Contender| rows.iter().any(|row| row.medians.contains_key(vm));
    let timed: Vec<_> = [Contender::Dexlift, Contender::C2, Contender::Interpreter]
        .into_iter()
        .filter(measured)
        .collect();
    let against: Vec<_> = PEERS.into_iter().filter(measured).collect();

    let mut header = vec!["Case".to_owned()];
    header.extend(timed.iter().map(|vm| format!("{}, ms", vm.name())));
    header.extend(against.iter().map(|vm| format!("Over {}", vm.name())));
    header.push("Peak MB, dexlift / HotSpot".to_owned());
    let cases = rows.iter().map(|row| {
        let mut cells = vec![row.name.clone()];
        for vm in &timed {
            let milliseconds = row.medians.get(vm).map(|sample| sample.nanos / 1e6);
            cells.push(number(milliseconds, 3));
        }
        for &vm in &against {
            cells.push(number(row.ratio(vm, Quantity::Time), 2));
        }
        let peak = |vm| {
            let megabytes = row.medians.get(&vm).map(|sample| sample.peak_bytes / 1e6);
            number(megabytes, 0)
        };
        cells.push(format!(
            "{} / {}",
            peak(Contender::Dexlift),
            peak(Contender::C2)
        ));
        cells
    });
    table(&header, cases)
}

/// The line for a goal, if any of its cases was measured.
fn goal_cells(goal: &Goal, rows: &[Row]) -> Option<Vec<String>> {
    let mut ratios = Vec::new();
    for row in rows {
        if goal.covers(&row.name)
            && let Some(ratio) = row.ratio(goal.against, goal.quantity)
        {
            ratios.push((ratio, &row.name));
        }
    }
    let &(worst, worst_case) = ratios.iter().max_by(|(a, _), (b, _)| a.total_cmp(b))?;
    let log_sum: f64 = ratios.iter().map(|(ratio, _)| ratio.ln()).sum();
    let mean = (log_sum / ratios.len() as f64).exp();

    let mut limits = format!("{:.2}", goal.mean_limit);
    if let Some(limit) = goal.worst_limit
        && limit != goal.mean_limit
    {
        limits += &format!(", none above {limit:.1}");
    }
    let is_worst_allowed = goal.worst_limit.is_none_or(|limit| worst <= limit);
    Some(vec![
        format!("{} ({})", goal.title, ratios.len()),
        goal.against.name().to_owned(),
        format!("{mean:.2}"),
        format!("{worst:.2} {worst_case}"),
        limits,
        verdict(mean <= goal.mean_limit && is_worst_allowed),
    ])
}

/// The line for a pair, if both of its runs were measured.
fn pair_cells(pair: &Pair, rows: &[Row]) -> Option<Vec<String>> {
    let nanos = |vm: Contender, argument: &str| {
        let name = format!("{} {argument}", pair.class);
        let row = rows.iter().find(|row| row.name == name)?;
        Some(row.medians.get(&vm)?.nanos)
    };
    let [first, second] = pair.arguments;
    let ratio = |vm| Some(nanos(vm, first)? / nanos(vm, second)?);
    let ours = ratio(Contender::Dexlift)?;
    Some(vec![
        pair.title.to_owned(),
        number(Some(ours), 2),
        number(ratio(Contender::C2), 2),
        number(Some(pair.limit), 2),
        verdict(ours <= pair.limit),
    ])
}

fn verdict(met: bool) -> String {
    if met { "yes" } else { "no" }.to_owned()
}

fn number(value: Option<f64>, digits: usize) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.digits$}"))
}

/// A Markdown table whose columns line up, or nothing if it has no rows.
fn table(header: &[impl ToString], body: impl Iterator<Item = Vec<String>>) -> Option<String> {
    let mut lines: Vec<Vec<String>> = body.collect();
    if lines.is_empty() {
        return None;
    }
    lines.insert(0, header.iter().map(ToString::to_string).collect());
    let mut widths = vec![0; header.len()];
    for cells in &lines {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = cell.len().max(*width);
        }
    }
    lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());

    let mut text = String::new();
    for cells in &lines {
        for (cell, &width) in cells.iter().zip(&widths) {
            text += &format!("| {cell:width$} ");
        }
        text += "|\n";
    }
    Some(text)
}
