//! The results, as text.

use super::Row;
use super::plan::{PAIRS, Pair, Quantity, TARGETS, Target, Vm};

const PEERS: [Vm; 5] = [Vm::C2, Vm::C1, Vm::Xint, Vm::Serial, Vm::Bare];

impl Row {
    /// dexlift's figure over HotSpot's, if both were measured.
    pub fn ratio(&self, against: Vm, quantity: Quantity) -> Option<f64> {
        let (ours, theirs) = (
            self.medians.get(&against.ours())?,
            self.medians.get(&against)?,
        );
        Some(match quantity {
            Quantity::Time => ours.nanos / theirs.nanos,
            Quantity::PeakMemory => ours.peak_bytes / theirs.peak_bytes,
        })
    }
}

/// One line for a case that has just been measured.
pub fn progress(row: &Row) -> String {
    let cell = |(&vm, sample): (&Vm, &super::Sample)| {
        let ratio = row
            .ratio(vm, Quantity::Time)
            .filter(|_| PEERS.contains(&vm));
        let ratio = ratio
            .map(|ratio| format!(" ({ratio:.2})"))
            .unwrap_or_default();
        format!("  {} {:.3} ms{ratio}", vm.name(), sample.nanos / 1e6)
    };
    format!(
        "{:26}{}",
        row.name,
        row.medians.iter().map(cell).collect::<String>()
    )
}

/// Tables of the cases and of the targets.
pub fn markdown(rows: &[Row]) -> String {
    let measured = |vm: &Vm| rows.iter().any(|row| row.medians.contains_key(vm));
    let timed: Vec<_> = [Vm::Dexlift, Vm::C2, Vm::Interpreter]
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
        cells.extend(
            timed
                .iter()
                .map(|vm| number(row.medians.get(vm).map(|sample| sample.nanos / 1e6), 3)),
        );
        cells.extend(
            against
                .iter()
                .map(|&vm| number(row.ratio(vm, Quantity::Time), 2)),
        );
        let peak = |vm| {
            number(
                row.medians.get(&vm).map(|sample| sample.peak_bytes / 1e6),
                0,
            )
        };
        cells.push(format!("{} / {}", peak(Vm::Dexlift), peak(Vm::C2)));
        cells
    });
    let tables = [
        table(&header, cases),
        table(
            &["Group", "Over", "Geometric mean", "Worst", "Target", "Met"],
            TARGETS
                .iter()
                .filter_map(|target| target_cells(target, rows)),
        ),
        table(
            &["Time of", "dexlift", "HotSpot", "Target", "Met"],
            PAIRS.iter().filter_map(|pair| pair_cells(pair, rows)),
        ),
    ];
    tables.into_iter().flatten().collect::<Vec<_>>().join("\n")
}

fn target_cells(target: &Target, rows: &[Row]) -> Option<Vec<String>> {
    let rows = rows
        .iter()
        .filter(|row| target.cases.iter().any(|start| row.name.starts_with(start)));
    let ratios: Vec<_> = rows
        .filter_map(|row| Some((row.ratio(target.against, target.quantity)?, &row.name)))
        .collect();
    let &(worst, name) = ratios.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    let mean =
        (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    let (mean_limit, limit) = target.limits;
    let each = limit
        .filter(|&limit| limit != mean_limit)
        .map(|limit| format!(", none above {limit:.1}"));
    Some(vec![
        format!("{} ({})", target.title, ratios.len()),
        target.against.name().to_owned(),
        format!("{mean:.2}"),
        format!("{worst:.2} {name}"),
        format!("{mean_limit:.2}{}", each.unwrap_or_default()),
        verdict(mean <= mean_limit && limit.is_none_or(|limit| worst <= limit)),
    ])
}

fn pair_cells(pair: &Pair, rows: &[Row]) -> Option<Vec<String>> {
    let ratio = |vm| {
        let [first, second] = pair.arguments.map(|argument| {
            let row = rows
                .iter()
                .find(|row| row.name == format!("{} {argument}", pair.class))?;
            Some(row.medians.get(&vm)?.nanos)
        });
        Some(first? / second?)
    };
    let ours = ratio(Vm::Dexlift)?;
    let figures = [Some(ours), ratio(Vm::C2), Some(pair.limit)].map(|figure| number(figure, 2));
    Some(
        [pair.title.to_owned()]
            .into_iter()
            .chain(figures)
            .chain([verdict(ours <= pair.limit)])
            .collect(),
    )
}

fn verdict(met: bool) -> String {
    if met { "yes" } else { "no" }.to_owned()
}

fn number(value: Option<f64>, digits: usize) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.digits$}"))
}

/// A Markdown table whose columns line up, or nothing if it has no rows.
fn table(header: &[impl ToString], body: impl Iterator<Item = Vec<String>>) -> Option<String> {
    let mut lines: Vec<Vec<String>> = [header.iter().map(ToString::to_string).collect()]
        .into_iter()
        .chain(body)
        .collect();
    lines.get(1)?;
    let width = |column: usize| {
        lines
            .iter()
            .map(|cells| cells[column].len())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..header.len()).map(width).collect();
    lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let line = |cells: &Vec<String>| {
        cells
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("| {cell:width$} "))
            .collect::<String>()
            + "|\n"
    };
    Some(lines.iter().map(line).collect())
}
