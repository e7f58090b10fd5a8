//! Inputs that are a run of numbers: plain lists, and the layouts of benchmarks.

mod quick;
mod spaces;
mod words;

use ah_core::{Amount, Fraction};
use spaces::Spaces;
use words::Words;

use super::{
    Cause, Format, Instance, MAX_DEMAND, Options, ReadError, SAMPLE_ROWS,
    account::Sums,
    decimals::Decimals,
    error::excerpt,
    note::Notes,
    rows::Form,
    scale::{Scale, Written},
    source::Source,
};
use crate::measure::Marks;

pub(super) struct List<'a> {
    words: Words<'a>,
    format: Format,
    scale: Scale,
    instances_left: Option<u64>,
    /// The sizes, or rows of size and demand, that the instance still has.
    rows_left: u64,
    repeated: Option<(Amount, u64)>,
    sums: Sums,
}

impl<'a> List<'a> {
    pub fn new(source: Source<'a>, format: Format, options: &Options) -> Result<Self, ReadError> {
        if options.quantity.is_some() {
            return Err(Cause::UselessOption { option: "quantity", format }.at(1));
        } else if let Some(wanted) = options.labels.first().cloned() {
            return Err(Cause::UnknownColumn { wanted, present: "only the sizes".into() }.at(1));
        }
        let reads_spaces = format == Format::List && options.delimiter != Some(b' ');
        let capacity = options.capacity.as_ref().map(|capacity| capacity.value.clone());
        let mut spaces = reads_spaces.then(|| Spaces::new(capacity));

        // A trial on what has arrived shows the unit, and whether lines hold several sizes.
        let arrived = Some(source.whole_lines()).filter(|lines| !lines.is_empty());
        let arrived = Source::copy_of(arrived.unwrap_or(source.ahead()), source.line);
        let (mut trial, mut sample) = (Words::new(arrived, spaces.clone(), options), Vec::new());
        while sample.len() < SAMPLE_ROWS && trial.next(&mut Notes::default()).unwrap_or(false) {
            sample.push((trial.text.clone(), trial.line));
        }
        if let Some((spaces, tried)) = spaces.as_mut().zip(trial.spaces) {
            spaces.learn(&tried);
        }
        let marks = Marks::new(options.decimal_mark, false);
        let sample =
            sample.iter().map(|(text, line)| Written { text, form: Form::Text, line: *line });
        Ok(Self {
            words: Words::new(source, spaces, options),
            format,
            scale: Scale::new(marks, options.capacity_unit(), options.unit, sample),
            instances_left: None,
            rows_left: 0,
            repeated: None,
            sums: Sums::default(),
        })
    }

    pub fn next_instance(&mut self) -> Result<Option<Instance>, ReadError> {
        let left = match self.instances_left {
            None if self.format == Format::OrLibrary => self.integer("the number of instances")?,
            left => left.unwrap_or(1),
        };
        self.instances_left = Some(left.saturating_sub(1));
        let mut instance = Instance::default();
        match self.format {
            _ if left == 0 => return self.end().map(|()| None),
            Format::OrLibrary => {
                let name = self.words.whole_line()?;
                instance.name =
                    Some(name.ok_or_else(|| self.unexpected("the name of an instance", false))?);
                instance.capacity = self.capacity()?;
                self.rows_left = self.integer("the number of items")?;
                instance.best_known =
                    Some(self.integer("the best known number of bins")?).filter(|&best| best > 0);
            }
            Format::Bpp | Format::Csp => {
                self.rows_left = self.integer("the number of items")?;
                instance.capacity = self.capacity()?;
            }
            Format::Vbp => {
                self.number("the dimension 1", |number| (number == Fraction::ONE).then_some(()))?;
                instance.capacity = self.capacity()?;
                self.rows_left = self.integer("the number of rows")?;
            }
            _ => {}
        }
        Ok(Some(instance))
    }

    #[inline]
    pub fn next_item(&mut self, notes: &mut Notes) -> Result<Option<Amount>, ReadError> {
        let (integers, mut size) = (Decimals { places: 0, most: u64::MAX, mark: None }, [0]);
        if self.next_decimals(integers, &mut size) > 0 {
            return Ok(Some(Amount::Integer(size[0])));
        }
        match self.format {
            Format::List => self.size(notes).inspect(|size| match size {
                Some(size) => self.sums.add_exact(size, 1),
                None => self.sums.note(self.line()).into_iter().for_each(|it| notes.add_once(it)),
            }),
            Format::Csp | Format::Vbp => self.next_demanded(),
            _ if self.rows_left == 0 => Ok(None),
            _ => self.announced_size().map(Some),
        }
    }

    #[inline]
    pub fn next_decimals(&mut self, decimals: Decimals, sizes: &mut [u64]) -> usize {
        match self.format {
            _ if !self.scale.takes_bare() => 0,
            Format::List => {
                let count = self.words.decimals(decimals, sizes);
                if self.sums.are_kept() {
                    sizes[..count]
                        .iter()
                        .for_each(|&size| self.sums.add(|| decimals.value(size), 1));
                }
                count
            }
            Format::Csp | Format::Vbp => match &mut self.repeated {
                Some((_, left)) => decimals.repeat(&self.words.text, left, sizes),
                None => 0,
            },
            _ => {
                let room = sizes.len().min(self.rows_left.try_into().unwrap_or(usize::MAX));
                let count = self.words.decimals(decimals, &mut sizes[..room]);
                self.rows_left -= count as u64;
                count
            }
        }
    }

    pub fn repeats(&self) -> u64 {
        self.repeated.as_ref().map_or(0, |repeated| repeated.1)
    }

    pub fn scale(&self) -> &Scale {
        &self.scale
    }

    pub fn line(&self) -> u64 {
        self.words.line.max(1)
    }

    pub fn size_text(&self) -> String {
        self.words.last()
    }

    fn next_demanded(&mut self) -> Result<Option<Amount>, ReadError> {
        loop {
            if let Some((size, left @ 1..)) = &mut self.repeated {
                *left -= 1;
                return Ok(Some(size.clone()));
            } else if self.rows_left == 0 {
                return Ok(None);
            }
            let (size, text) = (self.announced_size(), std::mem::take(&mut self.words.text));
            let demand = match (&size, self.integer("a demand")) {
                (Err(_), _) => 0,
                (_, Ok(demand)) if demand > MAX_DEMAND => {
                    return Err(Cause::Demand(demand).at(self.line()));
                }
                (_, demand) => demand?,
            };
            (self.repeated, self.words.text) = (Some((size?, demand)), text);
        }
    }

    fn announced_size(&mut self) -> Result<Amount, ReadError> {
        self.rows_left -= 1;
        self.size(&mut Notes::default())?.ok_or_else(|| self.unexpected("more sizes", false))
    }

    fn size(&mut self, notes: &mut Notes) -> Result<Option<Amount>, ReadError> {
        let is_there = self.words.next(notes)?;
        let written = Written { text: &self.words.text, form: Form::Text, line: self.line() };
        is_there.then(|| self.scale.read(written)).transpose()
    }

    fn end(&mut self) -> Result<(), ReadError> {
        match self.words.next(&mut Notes::default())? {
            true => Err(self.unexpected("nothing after the announced sizes", true)),
            false => Ok(()),
        }
    }

    fn number<T>(
        &mut self,
        expected: &'static str,
        convert: impl Fn(Fraction) -> Option<T>,
    ) -> Result<T, ReadError> {
        let present = self.words.next(&mut Notes::default())?;
        let number = present
            .then(|| self.scale.marks.read(&self.words.text, self.words.line).ok())
            .flatten();
        let bare = number.filter(|number| number.unit.is_none()).map(|number| number.value);
        bare.and_then(convert).ok_or_else(|| self.unexpected(expected, present))
    }

    fn integer(&mut self, expected: &'static str) -> Result<u64, ReadError> {
        self.number(expected, |number| number.to_u64())
    }

    /// The file's capacity, unless the sizes are converted to another unit than its own.
    fn capacity(&mut self) -> Result<Option<Fraction>, ReadError> {
        let positive = |number| (number > Fraction::ZERO).then_some(number);
        let capacity = self.number("a positive capacity", positive)?;
        Ok(self.scale.takes_bare().then_some(capacity))
    }

    #[cold]
    fn unexpected(&self, expected: &'static str, present: bool) -> ReadError {
        let found = match present {
            true => format!("{:?}", excerpt(&self.words.text)),
            false => "the end of the input".into(),
        };
        Cause::Layout { format: self.format, expected, found }.at(self.line())
    }
}
