//! The lists of integers in `radical` and `topo_parameters`.

use std::ops::Range;

use super::element::Attribute;
use super::{Loader, Result};
use crate::cluster::{Dragonfly, FatTree, Shape, TooMany, Torus};
use crate::limits;
use crate::names::NUMBER_DIGITS;

pub(super) fn too_many_hosts() -> String {
    format!("the platform has more hosts than the limit of {}", limits::HOSTS)
}

pub(super) fn too_many_links() -> String {
    format!("the platform has more links than the limit of {}", limits::LINKS)
}

impl Loader<'_> {
    /// The ranges of a radical, and how many numbers they hold.
    pub(super) fn radical(&mut self, radical: &Attribute) -> Result<(Vec<Range<u64>>, u32)> {
        const FORM: &str = "numbers and ranges, such as 0-15,20";
        let mut ranges = Vec::new();
        let mut count = 0;
        for item in radical.value.split(',') {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            let start = self.integer(radical, first, FORM)?;
            let last = if first == item { start } else { self.integer(radical, last, FORM)? };
            if last < start {
                self.warn(radical.offset, format!("the range \"{item}\" is empty"));
                continue;
            }
            count += last + 1 - start;
            if count > limits::HOSTS.into() {
                return Err(radical.error(too_many_hosts()));
            }
            ranges.push(start..last + 1);
        }
        Ok((ranges, count as u32))
    }

    pub(super) fn torus(&mut self, parameters: &Attribute) -> Result<Shape> {
        let form = format!("up to {} sizes of dimensions, such as 4,4,2", limits::DIMENSIONS);
        let sizes = self.sizes(parameters, &parameters.value, &form)?;
        within_limits(parameters, Torus::new(sizes).map(Shape::Torus))
    }

    pub(super) fn fat_tree(&mut self, parameters: &Attribute, shift: u32) -> Result<Shape> {
        const FORM: &str = "levels;children;parents;cables, each list with a figure for each \
                            level, such as 2;4,4;1,2;1,1";
        let [levels, children, parents, cables] = &self.four_lists(parameters, FORM)?;
        if [children, parents, cables].iter().any(|list| *levels != [list.len() as u32]) {
            return Err(parameters.expected(FORM));
        }
        let figures: Vec<_> =
            (0..children.len()).map(|l| [children[l], parents[l], cables[l]]).collect();
        within_limits(parameters, FatTree::new(&figures, shift).map(Shape::FatTree))
    }

    pub(super) fn dragonfly(&mut self, parameters: &Attribute) -> Result<Shape> {
        const FORM: &str = "groups,links;chassis,links;routers,links;hosts, such as 3,4;4,3;5,1;2";
        let lists = self.four_lists(parameters, FORM)?;
        let [&[groups, blue], &[chassis, black], &[routers, green], &[hosts]] =
            lists.each_ref().map(Vec::as_slice)
        else {
            return Err(parameters.expected(FORM));
        };
        if groups > routers {
            let rule = format!("no more groups ({groups}) than routers in a chassis ({routers})");
            return Err(parameters.expected(rule));
        }
        let dragonfly = Dragonfly::new([groups, chassis, routers, hosts], [green, black, blue]);
        within_limits(parameters, dragonfly.map(Shape::Dragonfly))
    }

    fn four_lists(&mut self, attribute: &Attribute, form: &str) -> Result<[Vec<u32>; 4]> {
        let lists = attribute.value.split(';').map(|list| self.sizes(attribute, list, form));
        lists.collect::<Result<Vec<_>>>()?.try_into().map_err(|_| attribute.expected(form))
    }

    fn sizes(&mut self, attribute: &Attribute, list: &str, form: &str) -> Result<Vec<u32>> {
        let size = |(index, item)| match self.integer(attribute, item, form)? {
            0 => Err(attribute.expected("figures of 1 or more")),
            _ if index == limits::DIMENSIONS => {
                Err(attribute.expected(format!("at most {index} figures in a list")))
            }
            size => Ok(u32::try_from(size).unwrap_or(u32::MAX)),
        };
        list.split(',').enumerate().map(size).collect()
    }

    /// As SimGrid reads one: the digits that `item` starts with, whatever follows.
    fn integer(&mut self, attribute: &Attribute, item: &str, form: &str) -> Result<u64> {
        let item = item.trim();
        let (digits, rest) = item.split_at(item.bytes().take_while(u8::is_ascii_digit).count());
        if digits.len() > NUMBER_DIGITS {
            return Err(attribute.expected(format!("numbers of at most {NUMBER_DIGITS} digits")));
        }
        let number = digits.parse().map_err(|_| attribute.expected(form))?;
        if let Some(next) = rest.chars().next() {
            let (key, code) = (attribute.key, u32::from(next));
            let cause = format!(
                "in {key}, \"{item}\" counts as {number}: it stops at \"{next}\" (U+{code:04X})"
            );
            self.warn(attribute.offset, cause);
        }
        Ok(number)
    }
}

fn within_limits(
    parameters: &Attribute,
    shape: std::result::Result<Shape, TooMany>,
) -> Result<Shape> {
    shape.map_err(|excess| match excess {
        TooMany::Hosts => parameters.error(too_many_hosts()),
        TooMany::Links => parameters.error(too_many_links()),
    })
}
