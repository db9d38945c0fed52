//! GeoParquet's native encodings: lists of lists of points, with a stored column for each axis.

use super::column::Column;
use super::leaf::{Cursor, Stored};
use crate::read::error::Problem;
use crate::read::geometry::builder::{Builder, Type};
use crate::read::geometry::shape::Shape;

pub(super) struct Native {
    kind: Type,
    /// The definition level at which the geometry is there.
    present: i16,
    /// For each list from the outermost, the definition level at which it has an item.
    lists: Vec<i16>,
    /// The positions of x, y and z among the column's leaves.
    axes: (usize, usize, Option<usize>),
    has_measures: bool,
}

impl Native {
    pub fn new(column: &Column, encoding: &str) -> Result<Self, Problem> {
        let (mut point, mut lists) = (column, Vec::new());
        loop {
            lists.extend(point.is_repeated.then_some(point.definition));
            let [only] = &point.members[..] else { break };
            point = only;
        }
        let axis = |name: &str| point.members.iter().position(|it| it.name == name);
        let depth = |kind: Type| {
            std::iter::successors(Some(kind), |it| it.usual_member())
                .filter(|&it| it != Type::Point)
                .count()
        };
        let kind = Type::named(encoding.trim_start_matches("geoarrow.").as_bytes())
            .filter(|&kind| kind as u32 <= 6);
        match (kind, axis("x").zip(axis("y"))) {
            (Some(kind), Some((x, y)))
                if depth(kind) == lists.len() && !point.members.iter().any(Column::is_nested) =>
            {
                Ok(Self {
                    kind,
                    present: column.definition,
                    lists,
                    axes: (x, y, axis("z")),
                    has_measures: axis("m").is_some(),
                })
            }
            (Some(_), _) => Err(Problem::new(format!(
                "the column {} is not laid out as its encoding {encoding} asks",
                column.name
            ))),
            (None, _) => {
                Err(Problem::new(format!("the geometry encoding \"{encoding:.40}\" is not known")))
            }
        }
    }

    /// Takes one row from the cursors of the column's leaves.
    pub fn read(&self, cursors: &mut [Cursor], shape: &mut Shape) -> Result<(), Problem> {
        if cursors[0].definition() < self.present {
            cursors.iter_mut().for_each(|cursor| _ = cursor.take());
            return Ok(());
        }
        shape.had_measures = self.has_measures;
        Builder::build(shape, |builder| self.member(self.kind, 0, cursors, builder))
    }

    fn member(
        &self,
        kind: Type,
        depth: usize,
        cursors: &mut [Cursor],
        builder: &mut Builder,
    ) -> Result<(), Problem> {
        builder.begin(kind)?;
        match self.lists.get(depth) {
            None => self.vertex(cursors, builder.shape),
            Some(&has_item) if cursors[0].definition() < has_item => {
                cursors.iter_mut().for_each(|cursor| _ = cursor.take())
            }
            Some(_) => loop {
                match kind.usual_member() {
                    Some(member) => self.member(member, depth + 1, cursors, builder)?,
                    None => self.vertex(cursors, builder.shape),
                }
                if cursors[0].repetition() as usize != depth + 1 {
                    break;
                }
            },
        }
        builder.end()
    }

    /// A null coordinate becomes NaN, which makes a point empty and fails anything else.
    #[inline]
    fn vertex(&self, cursors: &mut [Cursor], shape: &mut Shape) {
        let ((x, y, z), mut values) = (self.axes, [f64::NAN; 3]);
        for (position, cursor) in cursors.iter_mut().enumerate() {
            let axis = [Some(x), Some(y), z].iter().position(|&own| own == Some(position));
            if let (Some(Stored::Real(value)), Some(axis)) = (cursor.take(), axis) {
                values[axis] = value;
            }
        }
        shape.push(values[0], values[1], z.map(|_| values[2]));
    }
}
