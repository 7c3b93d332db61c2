//! Plays sound on Linux through the PulseAudio protocol, which PipeWire also serves.

use std::io::{BufReader, Read};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Error, Result, bail, ensure};
use kira::backend::Renderer;
use pulseaudio::protocol::stream::{BufferAttr, StreamFlags};
use pulseaudio::protocol::{self, Command, CommandReply, ProtocolError};

const SAMPLE_RATE: u32 = 48_000;
const CHANNELS: u8 = 2;
/// A frame is one `f32` sample for each channel.
const BYTES_PER_FRAME: u32 = CHANNELS as u32 * size_of::<f32>() as u32;
const BYTES_PER_MILLISECOND: u32 = SAMPLE_RATE / 1000 * BYTES_PER_FRAME;

// The latency that the server is asked for starts short, and grows each time that its buffer runs
// dry.
const FIRST_LATENCY_MS: u32 = 50;
const LATENCY_STEP_MS: u32 = 15;
const MAX_LATENCY_MS: u32 = 140;
/// The server asks for at least this much sound at a time.
const MIN_REQUEST_MS: u32 = 10;

/// A server that says nothing for this long counts as gone.
const SERVER_TIMEOUT: Duration = Duration::from_secs(5);
const MAX_HANDSHAKE_ATTEMPTS: usize = 5;
const COOKIE_BYTES: usize = 256;
const MAX_MESSAGE_BYTES: usize = 1 << 20;

const NO_SERVER: &str = "no PulseAudio or PipeWire server answers";
const SERVER_GONE: &str = "the sound server has gone away";

pub struct PulseDevice {
    pub name: String,
    server: Server,
    stream: protocol::CreatePlaybackStreamReply,
}

impl PulseDevice {
    pub fn open() -> Result<Self> {
        let path = socket_path().context(NO_SERVER)?;
        let mut server = Server::connect(&path)
            .with_context(|| path.display().to_string())
            .context(NO_SERVER)?;
        let create_stream = Command::CreatePlaybackStream(protocol::PlaybackStreamParams {
            sample_spec: protocol::SampleSpec {
                format: protocol::SampleFormat::Float32Le,
                channels: CHANNELS,
                sample_rate: SAMPLE_RATE,
            },
            channel_map: protocol::ChannelMap::stereo(),
            buffer_attr: buffer_attributes(FIRST_LATENCY_MS),
            props: properties_with_name(protocol::Prop::MediaName),
            flags: StreamFlags { adjust_latency: true, ..StreamFlags::default() },
            ..protocol::PlaybackStreamParams::default()
        });
        let stream: protocol::CreatePlaybackStreamReply =
            server.request(&create_stream).context("the sound server has nothing to play on")?;
        let sink = stream.sink_name.as_deref().unwrap_or_default().to_string_lossy();
        Ok(Self { name: format!("{sink}, through {}", path.display()), server, stream })
    }

    pub fn sample_rate(&self) -> u32 {
        SAMPLE_RATE
    }

    /// Plays the samples that `renderer` mixes. It calls `update` every few milliseconds, and stops
    /// when that returns false or the device fails.
    pub fn play(mut self, mut renderer: Renderer, mut update: impl FnMut() -> bool) -> Result<()> {
        let mut requested_bytes = self.stream.requested_bytes;
        let mut latency_ms = FIRST_LATENCY_MS;
        let mut samples = Vec::new();
        while update() {
            // Each turn sends whole frames, and at most a second of them. The rest stays requested.
            let frames = (requested_bytes / BYTES_PER_FRAME).min(SAMPLE_RATE);
            requested_bytes -= frames * BYTES_PER_FRAME;
            if frames > 0 {
                samples.resize(usize::from(CHANNELS) * frames as usize, 0.0);
                renderer.on_start_processing();
                renderer.process(&mut samples, CHANNELS.into());
                self.write_samples(&samples).context(SERVER_GONE)?;
            }
            match self.server.receive_command().context(SERVER_GONE)? {
                Some(Command::Request(request)) => {
                    requested_bytes = requested_bytes.saturating_add(request.length);
                }
                Some(Command::PlaybackStreamKilled(_)) => bail!("the sound device has gone away"),
                Some(Command::Underflow(_)) if latency_ms < MAX_LATENCY_MS => {
                    latency_ms += LATENCY_STEP_MS;
                    self.set_latency(latency_ms).context(SERVER_GONE)?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn write_samples(&mut self, samples: &[f32]) -> Result<(), ProtocolError> {
        let bytes: Vec<u8> = samples.iter().flat_map(|sample| sample.to_le_bytes()).collect();
        let offset = 0;
        protocol::write_memblock(self.server.socket.get_mut(), self.stream.channel, &bytes, offset)
    }

    fn set_latency(&mut self, milliseconds: u32) -> Result<(), ProtocolError> {
        let parameters = protocol::SetPlaybackStreamBufferAttrParams {
            index: self.stream.channel,
            buffer_attr: buffer_attributes(milliseconds),
            adjust_latency: true,
            early_requests: false,
        };
        self.server.send(&Command::SetPlaybackStreamBufferAttr(parameters))
    }
}

/// A connection to the sound server.
struct Server {
    socket: BufReader<UnixStream>,
    protocol_version: u16,
}

impl Server {
    /// Connects, and tries again if the server refuses. A handshake that arrives just as the server
    /// accepts the connection lacks the user's id, and is refused for that reason alone.
    fn connect(path: &Path) -> Result<Self> {
        let mut attempts = 1;
        loop {
            match Self::handshake(path) {
                Err(error) if is_refusal(&error) && attempts < MAX_HANDSHAKE_ATTEMPTS => {
                    attempts += 1;
                }
                result => return result,
            }
        }
    }

    fn handshake(path: &Path) -> Result<Self> {
        let socket = UnixStream::connect(path)?;
        socket.set_read_timeout(Some(SERVER_TIMEOUT))?;
        socket.set_write_timeout(Some(SERVER_TIMEOUT))?;
        let mut server =
            Self { socket: BufReader::new(socket), protocol_version: protocol::MAX_VERSION };

        let authenticate = Command::Auth(protocol::AuthParams {
            version: server.protocol_version,
            supports_shm: false,
            supports_memfd: false,
            cookie: read_cookie(),
        });
        let reply: protocol::AuthReply = server.request(&authenticate)?;
        server.protocol_version = server.protocol_version.min(reply.version);

        let properties = properties_with_name(protocol::Prop::ApplicationName);
        server.request::<protocol::SetClientNameReply>(&Command::SetClientName(properties))?;
        Ok(server)
    }

    fn send(&mut self, command: &Command) -> Result<(), ProtocolError> {
        // Replies are never matched to their requests by number, so every command is number 0.
        protocol::write_command_message(self.socket.get_mut(), 0, command, self.protocol_version)
    }

    /// Sends a command, and waits for the reply.
    fn request<T: CommandReply>(&mut self, command: &Command) -> Result<T> {
        self.send(command)?;
        let message = self.read_message()?;
        let (_sequence, reply) =
            protocol::read_reply_message(&mut message.as_slice(), self.protocol_version)?;
        Ok(reply)
    }

    /// Waits for the server's next command. Returns `None` for a message that cannot be parsed,
    /// since playback needs none of those.
    fn receive_command(&mut self) -> Result<Option<Command>> {
        let message = self.read_message()?;
        match protocol::read_command_message(&mut message.as_slice(), self.protocol_version) {
            Ok((_sequence, command)) => Ok(Some(command)),
            Err(_) => Ok(None),
        }
    }

    /// Reads one whole message. The parsers cannot read straight from the socket, because they
    /// leave unread any part of a message that they do not know.
    fn read_message(&mut self) -> Result<Vec<u8>> {
        let mut message = vec![0; protocol::DESCRIPTOR_SIZE];
        self.socket.read_exact(&mut message)?;
        let body_length = protocol::read_descriptor(&mut message.as_slice())?.length as usize;
        ensure!(body_length < MAX_MESSAGE_BYTES, "it does not speak the PulseAudio protocol");
        message.resize(protocol::DESCRIPTOR_SIZE + body_length, 0);
        self.socket.read_exact(&mut message[protocol::DESCRIPTOR_SIZE..])?;
        Ok(message)
    }
}

fn is_refusal(error: &Error) -> bool {
    matches!(error.downcast_ref(), Some(ProtocolError::ServerError(_)))
}

/// Returns the user's authentication cookie, or zeros if there is none. A server recognises its own
/// user without a cookie, but still expects that many bytes.
fn read_cookie() -> Vec<u8> {
    let mut cookie = match pulseaudio::cookie_path_from_env() {
        Some(path) => std::fs::read(path).unwrap_or_default(),
        None => Vec::new(),
    };
    cookie.resize(COOKIE_BYTES, 0);
    cookie
}

/// Finds the server's socket. As in PulseAudio's own library, a server that `PULSE_SERVER` names is
/// the only one that is tried.
fn socket_path() -> Result<PathBuf> {
    if let Some(server) = path_from_env("PULSE_SERVER") {
        let without_scheme = server.to_str().and_then(|text| text.strip_prefix("unix:"));
        let path = without_scheme.map_or(server.as_path(), Path::new);
        ensure!(path.is_absolute(), "PULSE_SERVER is not the path of a socket");
        return Ok(path.to_owned());
    }
    if let Some(folder) = path_from_env("PULSE_RUNTIME_PATH") {
        // "native" is the name of the socket for PulseAudio's own protocol.
        return Ok(folder.join("native"));
    }
    let runtime_folder = path_from_env("XDG_RUNTIME_DIR").context("XDG_RUNTIME_DIR is not set")?;
    Ok(runtime_folder.join("pulse").join("native"))
}

/// Returns the path in an environment variable, unless the variable is unset or empty.
fn path_from_env(name: &str) -> Option<PathBuf> {
    let value = std::env::var_os(name)?;
    if value.is_empty() { None } else { Some(PathBuf::from(value)) }
}

fn buffer_attributes(latency_ms: u32) -> BufferAttr {
    BufferAttr {
        target_length: latency_ms * BYTES_PER_MILLISECOND,
        minimum_request_length: MIN_REQUEST_MS * BYTES_PER_MILLISECOND,
        ..BufferAttr::default()
    }
}

/// Returns a list of properties in which `key` is set to the game's name.
fn properties_with_name(key: protocol::Prop) -> protocol::Props {
    let mut properties = protocol::Props::new();
    properties.set(key, c"Marcasite");
    properties
}
