//! The `generate` command.

use std::path::PathBuf;

use clap::ValueHint;
use qualex_ms::generate::{self, CodeKind, Hidden, Planted, Random, Sanchis};
use qualex_ms::io::{self, Format};
use qualex_ms::{Graph, Weights};

use super::input::WeightRule;
use super::{Fallible, Outcome, names, output};

/// Write a test graph
#[derive(clap::Args)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families")]
#[command(disable_help_subcommand = true)]
pub struct Arguments {
    #[command(subcommand)]
    family: Family,

    /// Write here instead of standard output. The extension gives the format and the compression
    #[arg(short, long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Output")]
    output: Option<PathBuf>,

    /// The graph's format [default: by the extension, or else dimacs]
    #[arg(long, visible_alias = "format", global = true, value_name = "NAME", help_heading = "Output")]
    #[arg(value_parser = names::parser(Format::ALL, Format::name))]
    output_format: Option<Format>,

    /// Replace the weights by a rule
    #[arg(long, global = true, value_name = "RULE", help_heading = "Output")]
    weight_rule: Option<WeightRule>,

    /// Write the weights to this file instead of into the graph's
    #[arg(long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Output")]
    weights_output: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Family {
    /// Binary words, adjacent if they are far enough apart
    Hamming {
        /// The number of bits, up to 16
        #[arg(long, value_name = "N")]
        length: usize,
        /// The least Hamming distance of adjacent words
        #[arg(long, value_name = "D")]
        distance: usize,
    },
    /// Binary words with a fixed number of ones, adjacent if they are far enough apart
    Johnson {
        /// The number of bits
        #[arg(long, value_name = "N")]
        length: usize,
        /// The number of ones in a word
        #[arg(long, value_name = "W")]
        ones: usize,
        /// The least Hamming distance of adjacent words
        #[arg(long, value_name = "D")]
        distance: usize,
    },
    /// The graphs of Keller's cube-tiling conjecture
    Keller {
        /// The number of digits, up to 8
        #[arg(long, value_name = "N")]
        dimension: usize,
        /// Keep only the zero word's neighbours, as the DIMACS files do
        #[arg(long)]
        dimacs: bool,
    },
    /// The rings of fault diagnosis
    CFat {
        /// The number of vertices
        #[arg(long, value_name = "N")]
        vertices: usize,
        /// A part of the ring has about C ln N vertices
        #[arg(long, value_name = "C", allow_negative_numbers = true)]
        c: f64,
    },
    /// A random graph with exactly the given edge count and clique number
    Sanchis {
        /// The number of vertices
        #[arg(long, value_name = "N")]
        vertices: usize,
        /// The number of edges
        #[arg(long, value_name = "M")]
        edges: u64,
        /// Renumber the vertices at random, so that the clique isn't the first ones
        #[arg(long)]
        relabel: bool,
        #[command(flatten)]
        planting: Planting,
    },
    /// A random graph with random weights
    Random {
        #[command(flatten)]
        size: Size,
        /// Let each vertex draw its own density, around P
        #[arg(long)]
        irregular: bool,
        /// Weights are uniform from 1 to W
        #[arg(long, value_name = "W", default_value_t = 10)]
        max_weight: u64,
        /// The same seed gives the same graph, on every platform and in every release
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
    },
    /// A random graph with a planted clique that the degrees don't reveal
    Hidden {
        #[command(flatten)]
        size: Size,
        #[command(flatten)]
        planting: Planting,
    },
    /// Permutations, adjacent if they differ in enough places
    PermutationCode {
        /// The number of symbols, up to 8
        #[arg(long, value_name = "N")]
        length: usize,
        /// The least number of places in which adjacent permutations differ
        #[arg(long, value_name = "D")]
        distance: usize,
    },
    /// Sloane's conflict graphs, whose independent sets are error-correcting codes
    Code {
        /// The error: one or two deletions, a transposition, one that may wrap around, or the Z-channel
        #[arg(long, value_name = "KIND", value_parser = names::parser(CodeKind::ALL, CodeKind::name))]
        kind: CodeKind,
        /// The number of bits, up to 16
        #[arg(long, value_name = "N")]
        length: usize,
    },
}

#[derive(clap::Args)]
struct Size {
    /// The number of vertices
    #[arg(long, value_name = "N")]
    vertices: usize,
    /// The expected share of the pairs that are edges, from 0 to 1
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    density: f64,
}

#[derive(clap::Args)]
struct Planting {
    /// The size of the planted clique
    #[arg(long, value_name = "K")]
    clique: usize,
    /// The same seed gives the same graph, on every platform and in every release
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Write the planted clique to this file, as a DIMACS solution
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Output")]
    clique_output: Option<PathBuf>,
}

pub fn run(arguments: Arguments) -> Outcome {
    let clique_output = match &arguments.family {
        Family::Sanchis { planting, .. } | Family::Hidden { planting, .. } => planting.clique_output.as_ref(),
        _ => None,
    };
    let graph_output = arguments.output.clone().unwrap_or("-".into());
    check_outputs([Some(&graph_output), arguments.weights_output.as_ref(), clique_output])?;

    let (mut graph, clique) = arguments.family.generate()?;
    let n = graph.vertex_count();
    if let Some(rule) = arguments.weight_rule {
        graph.set_weights(rule.weights(n))?;
    }
    if let Some(path) = clique_output {
        let weight = graph.verify(qualex_ms::Problem::Clique, &clique)?;
        output::write(Some(path), |out| {
            writeln!(out, "s {weight}")?;
            Ok(clique.iter().try_for_each(|v| writeln!(out, "v {}", v + 1))?)
        })?;
    }
    if let Some(path) = &arguments.weights_output {
        output::write_compressed(Some(path), |mut out| Ok(io::write_weights(&graph, &mut out)?))?;
        graph.set_weights(Weights::unit(n))?;
    }
    output::write_graph(&graph, arguments.output.as_deref(), arguments.output_format)?;
    Ok(0)
}

/// Fails before anything is written if an output can't be, or if one would replace another.
fn check_outputs(paths: [Option<&PathBuf>; 3]) -> Fallible<()> {
    let mut places = Vec::new();
    for path in paths.into_iter().flatten() {
        output::check(Some(path), [])?;
        let place = std::fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        if places.contains(&place) {
            return Err(format!("two outputs would go to {}: give each its own file", path.display()).into());
        }
        places.push(place);
    }
    Ok(())
}

impl Family {
    /// The graph, and its planted clique if it has one.
    fn generate(&self) -> qualex_ms::Result<(Graph, Vec<usize>)> {
        let parts = |planted: Planted| (planted.graph, planted.clique);
        let graph = match *self {
            Self::Hamming { length, distance } => generate::hamming(length, distance),
            Self::Johnson { length, ones, distance } => generate::johnson(length, ones, distance),
            Self::Keller { dimension, dimacs: false } => generate::keller(dimension),
            Self::Keller { dimension, dimacs: true } => generate::keller_dimacs(dimension),
            Self::CFat { vertices, c } => generate::c_fat(vertices, c),
            Self::PermutationCode { length, distance } => generate::permutation_code(length, distance),
            Self::Code { kind, length } => generate::code(kind, length),
            Self::Random { ref size, irregular, max_weight, seed } => {
                let mut settings = Random::new(size.vertices, size.density);
                (settings.irregular, settings.max_weight, settings.seed) = (irregular, max_weight, seed);
                generate::random(&settings)
            }
            Self::Sanchis { vertices, edges, relabel, ref planting } => {
                let mut settings = Sanchis::new(vertices, edges, planting.clique);
                (settings.relabel, settings.seed) = (relabel, planting.seed);
                return generate::sanchis(&settings).map(parts);
            }
            Self::Hidden { ref size, ref planting } => {
                let mut settings = Hidden::new(size.vertices, size.density, planting.clique);
                settings.seed = planting.seed;
                return generate::hidden(&settings).map(parts);
            }
        };
        Ok((graph?, Vec::new()))
    }
}
