//! The edges of a list, as they come in, and the matrix that they make.

use std::collections::{HashMap, HashSet};

use super::attributes::attributes;
use super::columns::Columns;
use crate::error::quoted;
use crate::number::{Marks, Problem, entry};
use crate::read::dense::Fault;
use crate::read::grid::cell::{Sort, bare, label, sort};
use crate::read::grid::{Origin, Row};
use crate::sparse::Triples;
use crate::{Edges, Error, Format, Matrix, Number, Options, Result};

/// What the comments of a collection say about its graph.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Declared {
    #[default]
    Nothing,
    /// KONECT's `asym`. In all its kinds, a fourth column holds times.
    KonectDirected,
    KonectUndirected,
    /// Each side counts its vertices from 1.
    KonectBipartite,
    /// Some of these files list an edge once, and some in both directions.
    SnapUndirected,
}

/// A name, and whether it is on the right side of a bipartite graph.
type Vertex<'a> = (bool, &'a str);

/// The edges that have been read.
pub(super) struct List<'a> {
    kind: Edges,
    declared: Declared,
    options: &'a Options,
    columns: Columns,
    origin: Origin<'a>,
    /// Whether the decimal mark is a comma. Beside semicolons, the first weight with a mark shows it.
    decimal_comma: Option<bool>,
    triples: Triples,
    /// As they are spelled, in order of appearance.
    vertices: Vec<Vertex<'a>>,
    numbers: HashMap<Vertex<'a>, u32>,
    /// The number of edges whose weight was given.
    weighted: usize,
    /// The first row whose cell for the weight is empty.
    first_blank: Option<Row<'a>>,
    has_attributes: bool,
    /// Whether a cell says so, as in Gephi's column `Type`.
    is_marked_undirected: bool,
    unused_attribute: Option<&'a str>,
}

impl<'a> List<'a> {
    /// An empty list, whose columns are judged by its first and last rows. A fault is in the first.
    pub(super) fn new(
        kind: Edges,
        declared: Declared,
        [first, last]: [&[&str]; 2],
        origin: Origin<'a>,
        options: &'a Options,
    ) -> Result<Self, Fault> {
        let timed = !matches!(declared, Declared::Nothing | Declared::SnapUndirected);
        Ok(Self {
            kind,
            declared,
            options,
            columns: Columns::find(first, last, timed, options)?,
            origin,
            decimal_comma: options
                .decimal_comma
                .or((origin.separator != Some(';')).then_some(false)),
            triples: Triples::default(),
            vertices: Vec::new(),
            numbers: HashMap::new(),
            weighted: 0,
            first_blank: None,
            has_attributes: false,
            is_marked_undirected: false,
            unused_attribute: None,
        })
    }

    /// Whether the first row is a header, and so is not to be pushed.
    pub(super) fn has_header(&self) -> bool {
        self.columns.has_header
    }

    fn attribute_name(&self) -> &'a str {
        self.options.weight.as_deref().unwrap_or("weight")
    }

    /// The text of the weight in a row, if it has one.
    fn weight_cell(&mut self, cells: &[&'a str]) -> Option<&'a str> {
        let cell = bare(cells.get(self.columns.weight?)?);
        let Some(pairs) = attributes(cell) else { return Some(cell).filter(|c| !c.is_empty()) };
        self.has_attributes = true;
        let mut found = None;
        for (key, value) in pairs {
            if key == self.attribute_name() {
                found = Some(value);
            } else {
                self.unused_attribute.get_or_insert(key);
            }
        }
        found
    }

    fn weight(&mut self, cell: Option<&str>) -> Result<Number, String> {
        let cell = match (self.kind, cell) {
            (Edges::Signed, None | Some("-" | "solid")) => return Ok((-1).into()),
            (Edges::Signed, Some("+" | "dotted")) | (_, None) => return Ok(1.into()),
            (_, Some(cell)) => cell,
        };
        if self.decimal_comma.is_none() && cell.contains(['.', ',']) {
            self.decimal_comma = Some(cell.contains(','));
        }
        let decimal = if self.decimal_comma == Some(true) { ',' } else { '.' };
        match entry(cell, Marks { decimal, groups: "" }) {
            Ok((weight, None)) => Ok(weight),
            Ok(_) => Err(Problem::NotANumber.describe(cell)),
            Err(why) if sort(cell) == Sort::Word => {
                Err(why.describe(cell) + ". If the edges have no weights, say --weight none")
            }
            Err(why) => Err(why.describe(cell)),
        }
    }

    pub(super) fn push(&mut self, row: &Row<'a>) -> Result<()> {
        self.push_row(row).map_err(|(k, message)| (self.origin.locate)(row, k, message))
    }

    fn push_row(&mut self, row: &Row<'a>) -> Result<(), Fault> {
        let cells = &row.cells[..];
        if cells.iter().all(|cell| cell.is_empty()) {
            return Ok(());
        }
        self.is_marked_undirected |= cells.iter().skip(2).any(|cell| bare(cell) == "Undirected");
        let name = |k: usize| cells.get(k).copied().filter(|cell| !bare(cell).is_empty());
        let [Some(from), Some(to)] = self.columns.ends.map(name) else {
            return Err((0, "expected two vertices, and perhaps a weight".into()));
        };
        if !self.has_header() && cells.iter().skip(3).any(|cell| cell.starts_with('{')) {
            let message = "expected two vertices before the attributes. If names have spaces, \
                           write the list with another delimiter, such as a semicolon";
            return Err((0, message.into()));
        }
        // Whoever names the weight has said that the other columns do not count.
        let width = if self.options.weight.is_some() { usize::MAX } else { self.columns.width };
        if cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            let message = "expected two vertices, and perhaps a weight. If there are more \
                           columns, say --weight with a column's number, or none";
            return Err((0, message.into()));
        }
        let bipartite = self.declared == Declared::KonectBipartite;
        if self.kind == Edges::Signed && !bipartite && bare(from) == bare(to) {
            return Err((0, "expected two different vertices: a bigraph has no loops".into()));
        }
        let cell = self.weight_cell(cells);
        let at = self.columns.weight.unwrap_or(0);
        let weight = self.weight(cell).map_err(|message| (at, message))?;
        self.triples.real.push(if self.kind == Edges::Quiver { weight.negated() } else { weight });
        let is_blank =
            |k: usize| cells.get(k).map_or(self.columns.is_named(k), |cell| bare(cell).is_empty());
        if self.first_blank.is_none() && self.columns.weight.is_some_and(is_blank) {
            self.first_blank = Some(row.clone());
        }
        self.weighted += usize::from(cell.is_some());
        let place = [(false, from), (bipartite, to)].map(|(side, name)| {
            *self.numbers.entry((side, bare(name))).or_insert_with(|| {
                self.vertices.push((side, name));
                self.vertices.len() as u32 - 1
            })
        });
        self.triples.places.push(place);
        Ok(())
    }

    /// Whether each row could as well be a vertex and its neighbours, as in an adjacency list.
    fn may_list_neighbours(&self) -> bool {
        let (places, n) = (&self.triples.places, self.vertices.len());
        let is_vertex = |k: usize| {
            let name = self.triples.real.get(k).to_string();
            name == "1" || self.numbers.contains_key(&(false, &*name))
        };
        self.kind != Edges::Signed
            && !(self.has_header() || self.has_attributes || self.options.weight.is_some())
            && (1..n).contains(&self.weighted)
            && places.len() == n
            && HashSet::<u32>::from_iter(places.iter().map(|place| place[0])).len() == n
            && (0..n).all(is_vertex)
    }

    /// Whether the first row may be a header after all: two words that no other row has.
    fn first_row_stands_alone(&self) -> bool {
        let Some((&[0, 1], later)) = self.triples.places.split_first() else { return false };
        !self.has_header()
            && self.options.header.is_none()
            && self.weighted == 0
            && !later.is_empty()
            && self.vertices[..2].iter().all(|vertex| sort(vertex.1) == Sort::Word)
            && later.iter().flatten().all(|&k| k > 1)
    }

    /// Whether the first row may give the numbers of vertices and of edges.
    fn first_row_may_count(&self) -> bool {
        let (n, places) = (self.vertices.len(), &self.triples.places);
        let [vertices, edges] =
            places[0].map(|k| bare(self.vertices[k as usize].1).parse::<usize>().ok());
        !self.has_header()
            && self.options.header.is_none()
            && self.declared == Declared::Nothing
            && self.weighted < places.len()
            && edges == Some(places.len() - 1)
            && vertices.is_some_and(|count| (n.saturating_sub(2)..=n).contains(&count) && count > 2)
    }

    /// Puts the vertices in numerical order, if all their names are whole numbers.
    fn sort_vertices(&mut self) {
        let key = |&(side, name): &Vertex| Some((side, bare(name).parse::<u64>().ok()?));
        if self.vertices.iter().all(|vertex| key(vertex).is_some()) {
            let mut renumbered = vec![0; self.vertices.len()];
            self.vertices.sort_by_cached_key(key);
            for (&(side, name), k) in self.vertices.iter().zip(0..) {
                renumbered[self.numbers[&(side, bare(name))] as usize] = k;
            }
            self.triples.places.iter_mut().flatten().for_each(|k| *k = renumbered[*k as usize]);
        }
    }

    /// Whether the file's own comments make a row stand for both arcs.
    fn is_declared_undirected(&self) -> bool {
        match self.declared {
            Declared::KonectUndirected | Declared::KonectBipartite => true,
            Declared::SnapUndirected => {
                let arcs = HashSet::<[u32; 2]>::from_iter(self.triples.places.iter().copied());
                arcs.iter().any(|&[i, j]| !arcs.contains(&[j, i]))
            }
            Declared::Nothing | Declared::KonectDirected => false,
        }
    }

    /// The note that says what was read.
    fn summary(&self, undirected: bool) -> String {
        let (n, count) = (self.vertices.len(), self.triples.places.len());
        let kind = match self.kind {
            Edges::Signed => "signed edge",
            Edges::Quiver => "arrow",
            _ if undirected => "undirected edge",
            _ => "directed arc",
        };
        let mut note = format!(
            "read {n} {} and {count} {kind}{}",
            if n == 1 { "vertex" } else { "vertices" },
            if count == 1 { "" } else { "s" }
        );
        if undirected && self.kind == Edges::Directed {
            note += ", as the file's comments say";
        }
        let [from, to] = self.columns.ends.map(|k| self.columns.title(k));
        note += &format!(", from {from} to {to}");
        let attribute = |name: &str| format!("the attribute {}", quoted(name));
        note += &match self.columns.weight.filter(|_| self.weighted > 0) {
            None => ", without weights".into(),
            Some(_) if self.has_attributes => {
                format!(", weighted by {}", attribute(self.attribute_name()))
            }
            Some(k) => format!(", weighted by {}", self.columns.title(k)),
        };
        if self.kind != Edges::Signed && (1..count).contains(&self.weighted) {
            note += &format!(", which is missing on {} and taken as 1", count - self.weighted);
        }
        let unused = self.columns.unused().map(|k| self.columns.title(k));
        if let Some(title) = unused.or(self.unused_attribute.map(attribute))
            && self.weighted == 0
            && self.options.weight.is_none()
        {
            note += &format!(": --weight can name {title}");
        }
        note
    }

    /// The sparse square matrix, whose labels are the names. `first` is how a note calls the first row.
    pub(super) fn finish(mut self, first: &str, format: Format) -> Result<Matrix> {
        let refusal = |message: &str| Err(Error::Content(message.into()));
        if self.vertices.is_empty() {
            return refusal("expected a list of edges, found none");
        } else if let (Some(row), Some(k)) = (&self.first_blank, self.columns.weight)
            && self.weighted > 0
            && self.kind != Edges::Signed
        {
            let message = "this weight is missing: fill it in, or say --weight none";
            return Err((self.origin.locate)(row, k, message.into()));
        } else if self.weighted == 0 && self.options.weight.as_ref().is_some_and(|x| x != "none") {
            return refusal(&format!("no edge has a weight in {}", quoted(self.attribute_name())));
        } else if self.may_list_neighbours() {
            return refusal(
                "this may list the neighbours of each vertex: write an edge on each line, or say \
                 --weight 3 if the third column holds weights",
            );
        }
        let undirected = self.kind == Edges::Undirected
            || self.kind == Edges::Directed && self.is_declared_undirected();
        let mut notes = Vec::new();
        if self.has_header() {
            notes.push(format!("{first} was taken as a header"));
        } else if self.first_row_stands_alone() {
            notes.push(format!(
                "{first} was taken as an edge, though no other has its names: --header skips it"
            ));
        }
        if self.first_row_may_count() {
            let doubt = "--header skips it, if it counts the vertices and the edges";
            notes.push(format!("{first} was taken as an edge: {doubt}"));
        }
        if self.is_marked_undirected && !undirected && self.kind == Edges::Directed {
            notes.push("rows marked \"Undirected\" were taken as one arc: see --undirected".into());
        }
        let has_twin = |&(side, name): &Vertex| {
            bare(name)
                .strip_suffix(".0")
                .is_some_and(|whole| self.numbers.contains_key(&(side, whole)))
        };
        if let Some((_, name)) = self.vertices.iter().find(|vertex| has_twin(vertex)) {
            let twins =
                format!("{} and its integer were taken as two vertices", quoted(bare(name)));
            notes.push(format!("{twins}: write both columns as integers, if they are one"));
        }
        notes.push(self.summary(undirected));

        self.sort_vertices();
        let Self { mut triples, vertices, kind, declared, .. } = self;
        let n = vertices.len();
        if undirected {
            triples.mirror([false; 2]);
        } else if matches!(kind, Edges::Signed | Edges::Quiver) {
            if kind == Edges::Signed {
                triples.places.iter_mut().for_each(|place| place.sort_unstable());
            }
            for k in 0..n as u32 {
                triples.places.push([k, k]);
                triples.real.push(1.into());
            }
        }
        let mut matrix = Triples::finish(vec![triples], (n, n), format)?;
        matrix.notes.splice(..0, notes);
        let name = |(right, name): Vertex| match declared {
            Declared::KonectBipartite => {
                format!("{}{}", if right { 'R' } else { 'L' }, label(name))
            }
            _ => label(name),
        };
        let labels = Some(Vec::from_iter(vertices.into_iter().map(name)));
        Ok(Matrix { row_labels: labels.clone(), col_labels: labels, ..matrix })
    }
}
