//! Runs the comparisons of `benches/comparisons.toml`.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::Value;

use crate::tools::{self, root, target};

const COLUMNS: &str = "\
| Work | posmat | Peak memory | Peer | Its time | Ratio | Floor |
|---|---|---|---|---|---|---|";

#[derive(Deserialize)]
struct Plan {
    inputs: HashMap<String, String>,
    compare: Vec<Comparison>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Comparison {
    name: String,
    ours: String,
    #[serde(default)]
    beside: String,
    #[serde(default)]
    peers: Vec<String>,
    floor: Option<f64>,
    rounds: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Deserialize)]
struct Timing {
    seconds: f64,
    megabytes: Option<f64>,
}

pub(crate) fn run(filter: &str) -> Result<()> {
    let plan: Plan = toml::from_str(&fs::read_to_string(root().join("benches/comparisons.toml"))?)?;
    let chosen: Vec<&Comparison> =
        plan.compare.iter().filter(|c| c.name.contains(filter)).collect();
    ensure!(!chosen.is_empty(), "no comparison has {filter:?} in its name");
    let mut bench = Bench::prepare(&plan.inputs)?;
    if filter.is_empty() {
        output(&mut bench.criterion()).map(|report| eprintln!("{report}"))?;
    }

    let mut heading = "";
    for comparison in chosen {
        let (own, work) = comparison.name.split_once(": ").context("a name has no heading")?;
        if std::mem::replace(&mut heading, own) != own {
            println!("\n### {heading}\n\n{COLUMNS}");
        }
        let (ours, peer) = bench.compare(comparison)?;
        println!("{}", row(work, comparison, ours, peer));
    }
    Ok(())
}

/// The peer's time is infinite if there is none. A loss is in bold.
fn row(
    work: &str,
    Comparison { beside, floor, .. }: &Comparison,
    ours: Timing,
    peer: f64,
) -> String {
    let ratio = peer / ours.seconds;
    let missed = |floor: f64| if ratio < floor { ", **missed**" } else { "" };
    let (peer, shown) = match ratio {
        f64::INFINITY => Default::default(),
        ..1.0 => (duration(peer), format!("**{}**", three_digits(ratio))),
        _ => (duration(peer), three_digits(ratio)),
    };
    format!(
        "| {work} | {} | {} | {beside} | {peer} | {shown} | {} |",
        duration(ours.seconds),
        ours.megabytes.map(|size| format!("{size:.0} MB")).unwrap_or_default(),
        floor.map(|floor| format!("{floor}{}", missed(floor))).unwrap_or_default(),
    )
}

pub(crate) fn plot() -> Result<()> {
    let inputs = HashMap::new();
    let bench = Bench::prepare(&inputs)?;
    let files = [bench.programs.join("posmat"), root().join("docs/hilbert-errors.svg")];
    output(bench.script("accurate.py").arg("plot").args(files)).map(drop)
}

fn three_digits(x: f64) -> String {
    format!("{x:.*}", (2.0 - x.log10().floor()).max(0.0) as usize)
}

fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (size, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    format!("{} {unit}", three_digits(seconds / size))
}

fn output(command: &mut Command) -> Result<String> {
    let result = command.output();
    let result = result.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(
        result.status.success(),
        "{command:?} failed:\n{}",
        String::from_utf8_lossy(&result.stderr)
    );
    Ok(String::from_utf8(result.stdout)?)
}

fn cargo(args: &str) -> Command {
    let mut command = tools::cargo();
    command.args(args.split(' '));
    command
}

struct Bench<'a> {
    inputs: &'a HashMap<String, String>,
    /// Where the inputs, the peers' environment and criterion's results are kept.
    folder: PathBuf,
    programs: PathBuf,
    python: PathBuf,
    written: HashSet<&'a str>,
    timings: HashMap<&'a str, Timing>,
}

impl<'a> Bench<'a> {
    fn prepare(inputs: &'a HashMap<String, String>) -> Result<Self> {
        let (folder, programs) = (target().join("bench"), target().join("release"));
        let python = folder.join("venv/bin/python");
        _ = fs::remove_dir_all(folder.join("criterion"));
        output(&mut cargo("build --quiet --release --package posmat --package posmat-benches"))?;
        output(Command::new("python3").args(["-m", "venv"]).arg(folder.join("venv")))?;
        let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r"];
        output(
            Command::new(&python).args(install).arg(root().join("benches/peers/requirements.txt")),
        )?;
        Ok(Self {
            inputs,
            folder,
            programs,
            python,
            written: HashSet::new(),
            timings: HashMap::new(),
        })
    }

    fn criterion(&self) -> Command {
        let mut command =
            cargo("bench --quiet --package posmat-benches --bench library -- --quiet");
        command.env("CRITERION_HOME", self.folder.join("criterion"));
        command
    }

    fn script(&self, name: &str) -> Command {
        let mut command = Command::new(&self.python);
        command.arg("-B").arg(root().join("benches/peers").join(name));
        command
    }

    /// The process of a job, with its inputs written. If `timed`, it prints a [`Timing`].
    fn process(&mut self, job: &'a str, timed: bool) -> Result<Command> {
        let words: Vec<&str> = job.split(' ').collect();
        for &word in &words {
            if let Some(maker) = self.inputs.get(word)
                && self.written.insert(word)
            {
                output(self.process(maker, false)?.args(["-o", word]))?;
            }
        }
        if matches!(words[..], [_, "package.py" | "small.py", ..])
            && self.written.insert("the Python package")
        {
            let install = ["-m", "pip", "install", "--quiet", "--no-deps", "--force-reinstall"];
            output(Command::new(&self.python).args(install).arg(root().join("crates/posmat-py")))?;
        }
        let (mut command, args) = match words[..] {
            ["python", script, ..] => (self.script(script), &words[2..]),
            ["page", ..] => {
                if self.written.insert("the page") {
                    crate::web::build(false)?;
                }
                let mut node = Command::new("node");
                node.arg(root().join("crates/posmat-web/bench.js"));
                (node, &words[1..])
            }
            ["R", ..] => {
                if self.written.insert("the R package") {
                    let mut install = Command::new("R");
                    install.args(["CMD", "INSTALL", "-l"]).arg(&self.folder);
                    output(install.arg(root().join("crates/posmat-r")))?;
                }
                let mut script = Command::new("Rscript");
                script.env("R_LIBS", &self.folder).arg(root().join("benches/peers/package.R"));
                (script, &words[1..])
            }
            [program @ ("posmat" | "baseline" | "load"), ..] if timed => {
                let mut timer = self.script("timing.py");
                timer.arg(self.programs.join(program));
                (timer, &words[1..])
            }
            ["proof", ..] => {
                let mut timer = self.script("timing.py");
                let both = r#""$0" "$@" --proof proof.json && "$0" verify proof.json || exit 2"#;
                timer.args(["sh", "-c", both]).arg(self.programs.join("posmat"));
                (timer, &words[1..])
            }
            ["posmat", ..] => (Command::new(self.programs.join("posmat")), &words[1..]),
            _ => bail!("unknown job {job:?}"),
        };
        command.args(args).current_dir(&self.folder);
        Ok(command)
    }

    /// Our timing and the seconds of the fastest peer, in the round with the median ratio.
    fn compare(&mut self, comparison: &'a Comparison) -> Result<(Timing, f64)> {
        let Comparison { ours, peers, rounds, .. } = comparison;
        let mut pairs = Vec::new();
        for _ in 0..rounds.map_or(1, NonZeroUsize::get) {
            if rounds.is_some() {
                peers.iter().chain([ours]).for_each(|job| self.forget(job));
            }
            let (ours, mut fastest) = (self.time(ours)?, f64::INFINITY);
            for peer in peers {
                fastest = fastest.min(self.time(peer)?.seconds);
            }
            pairs.push((ours, fastest));
        }
        pairs.sort_by(|a, b| (a.1 / a.0.seconds).total_cmp(&(b.1 / b.0.seconds)));
        Ok(pairs[(pairs.len() - 1) / 2])
    }

    fn forget(&mut self, job: &str) {
        self.timings.remove(job);
        if let Some(id) = job.strip_prefix("criterion ") {
            _ = fs::remove_dir_all(self.folder.join("criterion").join(id));
        }
    }

    fn time(&mut self, job: &'a str) -> Result<Timing> {
        if let Some(&timing) = self.timings.get(job) {
            return Ok(timing);
        }
        let timing = match job.strip_prefix("criterion ") {
            Some(id) => {
                let path = self.folder.join("criterion").join(id).join("new/estimates.json");
                if !path.exists() {
                    output(self.criterion().args(["--exact", id]))?;
                }
                let estimates: Value = serde_json::from_slice(&fs::read(path)?)?;
                let median = estimates["median"]["point_estimate"].as_f64().context("no median")?;
                Timing { seconds: median * 1e-9, megabytes: None }
            }
            None => serde_json::from_str(&output(&mut self.process(job, true)?)?)?,
        };
        self.timings.insert(job, timing);
        Ok(timing)
    }
}
