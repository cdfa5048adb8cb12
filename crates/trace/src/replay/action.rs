//! From a line to what a rank is to do.

use smpi_mpi::collective::Collective;
use smpi_mpi::{Buffer, Datatype, Group, SendMode};
use smpi_setup::CallSite;

use super::extension::{self, Options};
use super::fields::{Fields, Parsed};
use super::job::Job;
use super::requests::parse_key;

use super::collective;
use crate::format::{COLLECTIVES, Key, VERSION};

pub(super) enum Action {
    Init {
        default_datatype: Datatype,
    },
    /// Costs nothing.
    Remark,
    Location(CallSite),
    Compute {
        flops: f64,
    },
    Sleep {
        seconds: f64,
    },
    /// `key` is that of a non-blocking call's request.
    Send {
        to: i32,
        tag: i32,
        buffer: Buffer,
        mode: SendMode,
        persistent: bool,
        key: Option<Key>,
    },
    /// Without a buffer, a probe finds the size first.
    Receive {
        from: i32,
        tag: i32,
        buffer: Option<Buffer>,
        key: Option<Key>,
    },
    SendReceive {
        to: i32,
        outgoing: Buffer,
        from: i32,
        incoming: Buffer,
    },
    Wait(Key),
    Test(Key),
    WaitAll,
    Collective {
        call: Box<Collective>,
        flops: f64,
        key: Option<Key>,
    },

    Extended(Extended),
}

/// The actions that SimGrid's format lacks.
pub(super) enum Extended {
    Format,
    Cancel(Key),
    FreeRequest(Key),
    DefineComm { id: u32, members: Group },
    Announce,
    Split { colour: Option<i64>, key: i32, silent: bool },
}

/// All that the reading of a line depends on.
pub(super) struct Parser<'a> {
    pub(super) fields: Fields<'a>,
    pub(super) options: Options,
    /// In the communicator that the line names.
    pub(super) rank: usize,
    pub(super) is_extended: bool,
    /// Only adjustments need them.
    pub(super) reads_locations: bool,
    pub(super) job: &'a Job,
}

type Reader = fn(&mut Parser) -> Parsed<Action>;

/// The most frequent come first.
const ACTIONS: &[(&str, Reader)] = &[
    ("compute", |line| Ok(Action::Compute { flops: line.fields.amount("flops")? })),
    ("send", |line| line.send(true)),
    ("recv", |line| line.receive(true)),
    ("isend", |line| line.send(false)),
    ("irecv", |line| line.receive(false)),
    ("wait", |line| line.awaited_key().map(Action::Wait)),
    ("waitall", |_| Ok(Action::WaitAll)),
    ("sendrecv", |line| line.send_receive()),
    ("test", |line| line.awaited_key().map(Action::Test)),
    ("sleep", |line| Ok(Action::Sleep { seconds: line.fields.amount("seconds")? })),
    ("location", |line| line.location()),
    ("bsend", |line| line.send(true)),
    ("ssend", |line| line.send(true)),
    ("ibsend", |line| line.send(false)),
    ("issend", |line| line.send(false)),
    ("init", |line| Ok(line.init())),
    ("finalize", |_| Ok(Action::Remark)),
    ("comm_size", |_| Ok(Action::Remark)),
    ("comm_dup", |_| Ok(Action::Remark)),
    ("comm_split", |line| if line.is_extended { line.split(false) } else { Ok(Action::Remark) }),
    ("format", |line| line.format()),
];

const EXTENDED_ACTIONS: &[(&str, Reader)] = &[
    ("cancel", |line| Ok(Action::Extended(Extended::Cancel(line.named_key()?)))),
    ("request_free", |line| Ok(Action::Extended(Extended::FreeRequest(line.named_key()?)))),
    ("comm_define", |line| line.define_comm()),
    ("comm_announce", |_| Ok(Action::Extended(Extended::Announce))),
    ("comm_split_type", |line| line.split(true)),
];

impl Parser<'_> {
    /// The action, and its name in lower case.
    #[inline]
    pub(super) fn parse(&mut self) -> Parsed<(&'static str, Action)> {
        let mut room = [0; 16];
        let written = self.fields.name(&mut room);
        let extended = if self.is_extended { EXTENDED_ACTIONS } else { &[] };
        let mut actions = ACTIONS.iter().chain(extended);
        if let Some((name, read)) = actions.find(|(name, _)| name.as_bytes() == written) {
            return Ok((name, read(self)?));
        }
        let started = written.strip_prefix(b"i").filter(|_| self.is_extended);
        let is_it = |name: &str| name.as_bytes() == started.unwrap_or(written);
        let found = COLLECTIVES.iter().find(|(name, _)| is_it(name));
        let &(name, kind) = found.ok_or_else(|| self.unknown_action())?;
        let (call, flops) = collective::parse(kind, &mut self.fields, self.rank)?;
        let key = started.map(|_| self.named_key()).transpose()?;
        Ok((name, Action::Collective { call: Box::new(call), flops, key }))
    }

    #[cold]
    fn unknown_action(&self) -> String {
        let written = self.fields.action();
        let names = ACTIONS.iter().map(|(name, _)| *name).chain(COLLECTIVES.map(|(name, _)| name));
        match smpi_input::nearest(written, names) {
            _ if written.is_empty() => "missing action".to_owned(),
            Some(name) => format!("unknown action '{written}'; the nearest is '{name}'"),
            None => format!("unknown action '{written}'"),
        }
    }

    fn location(&mut self) -> Parsed<Action> {
        if !self.reads_locations {
            return Ok(Action::Remark);
        }
        let (file, line) = (self.fields.word("file")?, self.fields.word("line")?);
        CallSite::parse(file, line).map(Action::Location)
    }

    fn init(&mut self) -> Action {
        let has_field = self.fields.next_word().is_some();
        Action::Init { default_datatype: if has_field { Datatype::DOUBLE } else { Datatype::BYTE } }
    }

    #[inline]
    fn key(&self, blocks: bool, sender: i32, receiver: i32, tag: i32) -> Option<Key> {
        (!blocks)
            .then(|| self.options.request.map_or(Key::message(sender, receiver, tag), Key::Named))
    }

    #[inline]
    fn send(&mut self, blocks: bool) -> Parsed<Action> {
        let (to, tag) = (self.fields.destination()?, self.fields.tag()?);
        Ok(Action::Send {
            to,
            tag,
            buffer: self.fields.buffer()?,
            mode: self.options.mode.unwrap_or(SendMode::Standard),
            persistent: self.options.persistent,
            key: self.key(blocks, self.rank as i32, to, tag),
        })
    }

    #[inline]
    fn receive(&mut self, blocks: bool) -> Parsed<Action> {
        let (from, tag) = (self.fields.source()?, self.fields.tag()?);
        let buffer = match self.fields.clone().next_word() {
            Some(count) if count.starts_with('-') => self.fields.number("count").map(|_| None)?,
            _ => Some(self.fields.buffer()?),
        };
        Ok(Action::Receive {
            from,
            tag,
            buffer,
            key: self.key(blocks, from, self.rank as i32, tag),
        })
    }

    #[inline]
    fn send_receive(&mut self) -> Parsed<Action> {
        let fields = &mut self.fields;
        let (sent, to) = (fields.count("count sent")?, fields.destination()?);
        let (received, from) = (fields.count("count received")?, fields.source()?);
        let outgoing = Buffer::void(sent, fields.datatype()?);
        let incoming = Buffer::void(received, fields.datatype()?);
        Ok(Action::SendReceive { to, outgoing, from, incoming })
    }

    #[inline]
    fn awaited_key(&mut self) -> Parsed<Key> {
        match self.options.request {
            Some(name) => Ok(Key::Named(name)),
            None if self.is_extended => parse_key(&mut self.fields, 0),
            None => parse_key(&mut self.fields, self.job.first_rank_of_waits()),
        }
    }

    fn named_key(&self) -> Parsed<Key> {
        let missing = || self.fields.fault(format_args!("missing request="));
        self.options.request.map(Key::Named).ok_or_else(missing)
    }

    fn format(&mut self) -> Parsed<Action> {
        match self.fields.count("version")? {
            VERSION => Ok(Action::Extended(Extended::Format)),
            other => Err(format!("the trace has format {other}, and this smpirun reads {VERSION}")),
        }
    }

    fn define_comm(&mut self) -> Parsed<Action> {
        let id = self.fields.integer("id")?.cast_unsigned();
        let members = extension::members(&mut self.fields, &self.job.members)?;
        Ok(Action::Extended(Extended::DefineComm { id, members }))
    }

    fn split(&mut self, silent: bool) -> Parsed<Action> {
        let colour = Some(self.fields.number("colour")? as i64).filter(|&colour| colour >= 0);
        Ok(Action::Extended(Extended::Split { colour, key: self.fields.integer("key")?, silent }))
    }
}
