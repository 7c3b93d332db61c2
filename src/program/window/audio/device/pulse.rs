//! Sound on Linux, through the PulseAudio protocol, which PipeWire serves too.

use std::env::var_os;
use std::io::{BufReader, Read};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use kira::backend::Renderer;
use pulseaudio::protocol::stream::{BufferAttr, StreamFlags};
use pulseaudio::protocol::{self, Command, CommandReply, ProtocolError};

const SAMPLE_RATE: u32 = 48_000;
const FRAME_BYTES: u32 = 8;
const BYTES_A_MILLISECOND: u32 = SAMPLE_RATE / 1000 * FRAME_BYTES;
/// The delay that is asked for, in milliseconds. It grows each time that the sound runs dry.
const FIRST_DELAY: u32 = 50;
const DELAY_STEP: u32 = 15;
const LONGEST_DELAY: u32 = 140;
/// A server that says nothing for this long counts as gone.
const PATIENCE: Duration = Duration::from_secs(5);
const GREETINGS: usize = 5;
const COOKIE_BYTES: usize = 256;

pub struct PulseDevice {
    pub name: String,
    server: Server,
    stream: protocol::CreatePlaybackStreamReply,
}

struct Server {
    socket: BufReader<UnixStream>,
    version: u16,
}

impl PulseDevice {
    pub fn open() -> Result<Self> {
        let absent = "no PulseAudio or PipeWire server answers";
        let path = socket_path().context(absent)?;
        let place = || path.display().to_string();
        // A greeting that arrives just as the server accepts us lacks our user id, and is refused.
        let greeted = (1..GREETINGS).fold(Server::greet(&path), |last, _| match last {
            Err(error) if matches!(error.downcast_ref(), Some(ProtocolError::ServerError(_))) => {
                Server::greet(&path)
            }
            settled => settled,
        });
        let mut server = greeted.with_context(place).context(absent)?;
        let format = protocol::SampleFormat::Float32Le;
        let stream = Command::CreatePlaybackStream(protocol::PlaybackStreamParams {
            sample_spec: protocol::SampleSpec { format, channels: 2, sample_rate: SAMPLE_RATE },
            channel_map: protocol::ChannelMap::stereo(),
            buffer_attr: buffer(FIRST_DELAY),
            props: naming(protocol::Prop::MediaName),
            flags: StreamFlags { adjust_latency: true, ..<_>::default() },
            ..<_>::default()
        });
        let stream: protocol::CreatePlaybackStreamReply =
            server.ask(&stream).context("the sound server has nothing to play on")?;
        let sink = stream.sink_name.as_deref().unwrap_or_default().to_string_lossy();
        Ok(Self { name: format!("{sink}, through {}", place()), server, stream })
    }

    pub fn sample_rate(&self) -> u32 {
        SAMPLE_RATE
    }

    /// Calls `tend` every few milliseconds, until it returns false or the device fails.
    pub fn play(mut self, mut renderer: Renderer, mut tend: impl FnMut() -> bool) -> Result<()> {
        let lost = "the sound server has gone away";
        let (channel, mut wanted) = (self.stream.channel, self.stream.requested_bytes);
        let (mut delay, mut samples) = (FIRST_DELAY, Vec::new());
        while tend() {
            // Any odd bytes, or more than a second's, are still owed afterwards.
            let frames = (wanted / FRAME_BYTES).min(SAMPLE_RATE);
            wanted -= frames * FRAME_BYTES;
            if frames > 0 {
                samples.resize(2 * frames as usize, 0.0_f32);
                renderer.on_start_processing();
                renderer.process(&mut samples, 2);
                let bytes = Vec::from_iter(samples.iter().flat_map(|it| it.to_le_bytes()));
                protocol::write_memblock(self.server.socket.get_mut(), channel, &bytes, 0)
                    .context(lost)?;
            }
            match self.server.listen().context(lost)? {
                Some(Command::Request(request)) => wanted = wanted.saturating_add(request.length),
                Some(Command::PlaybackStreamKilled(_)) => bail!("the sound device has gone away"),
                Some(Command::Underflow(_)) if delay < LONGEST_DELAY => {
                    delay += DELAY_STEP;
                    let longer = protocol::SetPlaybackStreamBufferAttrParams {
                        index: channel,
                        buffer_attr: buffer(delay),
                        adjust_latency: true,
                        early_requests: false,
                    };
                    self.server
                        .send(&Command::SetPlaybackStreamBufferAttr(longer))
                        .context(lost)?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}

impl Server {
    fn greet(path: &Path) -> Result<Self> {
        let socket = UnixStream::connect(path)?;
        socket.set_read_timeout(Some(PATIENCE))?;
        socket.set_write_timeout(Some(PATIENCE))?;
        let mut server = Self { socket: BufReader::new(socket), version: protocol::MAX_VERSION };
        // A server knows its own user without one, but still wants that many bytes.
        let cookie = pulseaudio::cookie_path_from_env().and_then(|it| std::fs::read(it).ok());
        let mut cookie = cookie.unwrap_or_default();
        cookie.resize(COOKIE_BYTES, 0);
        let reply: protocol::AuthReply = server.ask(&Command::Auth(protocol::AuthParams {
            version: server.version,
            supports_shm: false,
            supports_memfd: false,
            cookie,
        }))?;
        server.version = server.version.min(reply.version);
        let name = Command::SetClientName(naming(protocol::Prop::ApplicationName));
        server.ask::<protocol::SetClientNameReply>(&name)?;
        Ok(server)
    }

    fn send(&mut self, command: &Command) -> Result<(), ProtocolError> {
        protocol::write_command_message(self.socket.get_mut(), 0, command, self.version)
    }

    fn ask<T: CommandReply>(&mut self, command: &Command) -> Result<T> {
        self.send(command)?;
        Ok(protocol::read_reply_message(&mut &self.message()?[..], self.version)?.1)
    }

    /// `None` for a message that we cannot parse, and have no need to.
    fn listen(&mut self) -> Result<Option<Command>> {
        let parsed = protocol::read_command_message(&mut &self.message()?[..], self.version);
        Ok(parsed.ok().map(|(_, command)| command))
    }

    /// A whole one, since the parsers leave unread whatever they do not know.
    fn message(&mut self) -> Result<Vec<u8>> {
        let mut message = vec![0; protocol::DESCRIPTOR_SIZE];
        self.socket.read_exact(&mut message)?;
        let length = protocol::read_descriptor(&mut &message[..])?.length as usize;
        ensure!(length < 1 << 20, "it does not speak the PulseAudio protocol");
        message.resize(protocol::DESCRIPTOR_SIZE + length, 0);
        self.socket.read_exact(&mut message[protocol::DESCRIPTOR_SIZE..])?;
        Ok(message)
    }
}

/// As in PulseAudio's own library, a server that is named is the only one tried.
fn socket_path() -> Result<PathBuf> {
    let set = |name| var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    if let Some(server) = set("PULSE_SERVER") {
        let path = server.to_str().and_then(|it| it.strip_prefix("unix:")).map(PathBuf::from);
        let path = path.unwrap_or(server);
        ensure!(path.is_absolute(), "PULSE_SERVER is not the path of a socket");
        return Ok(path);
    }
    let folder = set("PULSE_RUNTIME_PATH").or_else(|| Some(set("XDG_RUNTIME_DIR")?.join("pulse")));
    Ok(folder.context("XDG_RUNTIME_DIR is not set")?.join("native"))
}

fn buffer(milliseconds: u32) -> BufferAttr {
    BufferAttr {
        target_length: milliseconds * BYTES_A_MILLISECOND,
        minimum_request_length: 10 * BYTES_A_MILLISECOND,
        ..<_>::default()
    }
}

fn naming(key: protocol::Prop) -> protocol::Props {
    let mut props = protocol::Props::new();
    props.set(key, c"Marcasite");
    props
}
