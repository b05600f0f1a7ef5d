# WASI 0.2 as a gims contract. The build generates its glue.
#
# It has every function up to 0.2.12, the unstable ones too. A release of 0.2 only adds functions, so one contract
# serves them all. Names and the order of fields and cases are the standard's: a world that uses WASI's resource
# types calls the same objects through bindings of its own.
name: wasi

types:
  StreamError: { variant: { last-operation-failed: Error, closed: null } }
  Datetime: { record: { seconds: u64, nanoseconds: u32 } }
  TimezoneDisplay: { record: { utc-offset: i32, name: string, in-daylight-saving-time: bool } }

  # Files
  DescriptorType:
    enum: [unknown, block-device, character-device, directory, fifo, symbolic-link, regular-file, socket]
  DescriptorFlags:
    flags: [read, write, file-integrity-sync, data-integrity-sync, requested-write-sync, mutate-directory]
  DescriptorStat:
    record:
      type: DescriptorType
      link-count: u64
      size: u64
      data-access-timestamp: option<Datetime>
      data-modification-timestamp: option<Datetime>
      status-change-timestamp: option<Datetime>
  PathFlags: { flags: [symlink-follow] }
  OpenFlags: { flags: [create, directory, exclusive, truncate] }
  NewTimestamp: { variant: { no-change: null, now: null, timestamp: Datetime } }
  DirectoryEntry: { record: { type: DescriptorType, name: string } }
  Advice: { enum: [normal, sequential, random, will-need, dont-need, no-reuse] }
  MetadataHash: { record: { lower: u64, upper: u64 } }
  FileError:
    enum: [access, would-block, already, bad-descriptor, busy, deadlock, quota, exist, file-too-large,
      illegal-byte-sequence, in-progress, interrupted, invalid, io, is-directory, loop, too-many-links, message-size,
      name-too-long, no-device, no-entry, no-lock, insufficient-memory, insufficient-space, not-directory, not-empty,
      not-recoverable, unsupported, no-tty, no-such-device, overflow, not-permitted, pipe, read-only, invalid-seek,
      text-file-busy, cross-device]

  # Sockets
  SocketError:
    enum: [unknown, access-denied, not-supported, invalid-argument, out-of-memory, timeout, concurrency-conflict,
      not-in-progress, would-block, invalid-state, new-socket-limit, address-not-bindable, address-in-use,
      remote-unreachable, connection-refused, connection-reset, connection-aborted, datagram-too-large,
      name-unresolvable, temporary-resolver-failure, permanent-resolver-failure]
  AddressFamily: { enum: [ipv4, ipv6] }
  Ipv4Address: tuple<u8, u8, u8, u8>
  Ipv6Address: tuple<u16, u16, u16, u16, u16, u16, u16, u16>
  IpAddress: { variant: { ipv4: Ipv4Address, ipv6: Ipv6Address } }
  Ipv4SocketAddress: { record: { port: u16, address: Ipv4Address } }
  Ipv6SocketAddress: { record: { port: u16, flow-info: u32, address: Ipv6Address, scope-id: u32 } }
  SocketAddress: { variant: { ipv4: Ipv4SocketAddress, ipv6: Ipv6SocketAddress } }
  ShutdownType: { enum: [receive, send, both] }
  IncomingDatagram: { record: { data: bytes, remote-address: SocketAddress } }
  OutgoingDatagram: { record: { data: bytes, remote-address: option<SocketAddress> } }

  # HTTP
  Method:
    variant: { get: null, head: null, post: null, put: null, delete: null, connect: null, options: null, trace: null,
      patch: null, other: string }
  Scheme: { variant: { HTTP: null, HTTPS: null, other: string } }
  HeaderError: { variant: { invalid-syntax: null, forbidden: null, immutable: null } }
  DnsFailure: { record: { rcode: option<string>, info-code: option<u16> } }
  TlsAlert: { record: { alert-id: option<u8>, alert-message: option<string> } }
  FieldSize: { record: { field-name: option<string>, field-size: option<u32> } }
  HttpError:
    variant:
      DNS-timeout: null
      DNS-error: DnsFailure
      destination-not-found: null
      destination-unavailable: null
      destination-IP-prohibited: null
      destination-IP-unroutable: null
      connection-refused: null
      connection-terminated: null
      connection-timeout: null
      connection-read-timeout: null
      connection-write-timeout: null
      connection-limit-reached: null
      TLS-protocol-error: null
      TLS-certificate-error: null
      TLS-alert-received: TlsAlert
      HTTP-request-denied: null
      HTTP-request-length-required: null
      HTTP-request-body-size: option<u64>
      HTTP-request-method-invalid: null
      HTTP-request-URI-invalid: null
      HTTP-request-URI-too-long: null
      HTTP-request-header-section-size: option<u32>
      HTTP-request-header-size: option<FieldSize>
      HTTP-request-trailer-section-size: option<u32>
      HTTP-request-trailer-size: FieldSize
      HTTP-response-incomplete: null
      HTTP-response-header-section-size: option<u32>
      HTTP-response-header-size: FieldSize
      HTTP-response-body-size: option<u64>
      HTTP-response-trailer-section-size: option<u32>
      HTTP-response-trailer-size: FieldSize
      HTTP-response-transfer-coding: option<string>
      HTTP-response-content-coding: option<string>
      HTTP-response-timeout: null
      HTTP-upgrade-failed: null
      HTTP-protocol-error: null
      loop-detected: null
      configuration-error: null
      internal-error: option<string>

imports:
  # Streams and waiting
  io-error:
    link: wasi:io/error@0.2.0
    Error:
      resource:
        methods:
          to-debug-string: { result: string }
  poll:
    link: wasi:io/poll@0.2.0
    Pollable:
      resource:
        methods:
          ready: { result: bool }
          block: {}
    poll: { params: { pollables: list<borrow<Pollable>> }, result: list<u32> }
  streams:
    link: wasi:io/streams@0.2.0
    InputStream:
      resource:
        methods:
          read: &read { params: { length: u64 }, result: 'result<bytes, StreamError>' }
          blocking-read: *read
          skip: &skip { params: { length: u64 }, result: 'result<u64, StreamError>' }
          blocking-skip: *skip
          subscribe: &subscribe { result: Pollable }
    OutputStream:
      resource:
        methods:
          check-write: { result: 'result<u64, StreamError>' }
          write: &write { params: { contents: bytes }, result: 'result<_, StreamError>' }
          blocking-write-and-flush: *write
          flush: &flush { result: 'result<_, StreamError>' }
          blocking-flush: *flush
          write-zeroes: &zeroes { params: { length: u64 }, result: 'result<_, StreamError>' }
          blocking-write-zeroes-and-flush: *zeroes
          splice: &splice { params: { source: borrow<InputStream>, length: u64 }, result: 'result<u64, StreamError>' }
          blocking-splice: *splice
          subscribe: *subscribe

  # The process
  environment:
    link: wasi:cli/environment@0.2.0
    get-environment: { result: 'list<tuple<string, string>>' }
    get-arguments: { result: list<string> }
    initial-cwd: { result: option<string> }
  exit:
    link: wasi:cli/exit@0.2.0
    exit: { params: { status: result } }
    exit-with-code: { params: { code: u8 } }
  stdin: { link: wasi:cli/stdin@0.2.0, get-stdin: { result: InputStream } }
  stdout: { link: wasi:cli/stdout@0.2.0, get-stdout: { result: OutputStream } }
  stderr: { link: wasi:cli/stderr@0.2.0, get-stderr: { result: OutputStream } }
  terminal-input: { link: wasi:cli/terminal-input@0.2.0, TerminalInput: { resource: {} } }
  terminal-output: { link: wasi:cli/terminal-output@0.2.0, TerminalOutput: { resource: {} } }
  terminal-stdin: { link: wasi:cli/terminal-stdin@0.2.0, get-terminal-stdin: { result: option<TerminalInput> } }
  terminal-stdout: { link: wasi:cli/terminal-stdout@0.2.0, get-terminal-stdout: { result: option<TerminalOutput> } }
  terminal-stderr: { link: wasi:cli/terminal-stderr@0.2.0, get-terminal-stderr: { result: option<TerminalOutput> } }

  # Clocks and random numbers
  monotonic-clock:
    link: wasi:clocks/monotonic-clock@0.2.0
    now: { result: u64 }
    resolution: { result: u64 }
    subscribe-instant: { params: { instant: u64 }, result: Pollable }
    subscribe-duration: { params: { duration: u64 }, result: Pollable }
  wall-clock:
    link: wasi:clocks/wall-clock@0.2.0
    now: { result: Datetime }
    resolution: { result: Datetime }
  timezone:
    link: wasi:clocks/timezone@0.2.0
    display: { params: { time: Datetime }, result: TimezoneDisplay }
    utc-offset: { params: { time: Datetime }, result: i32 }
  random:
    link: wasi:random/random@0.2.0
    get-random-bytes: { params: { length: u64 }, result: bytes }
    get-random-u64: { result: u64 }
  insecure:
    link: wasi:random/insecure@0.2.0
    get-insecure-random-bytes: { params: { length: u64 }, result: bytes }
    get-insecure-random-u64: { result: u64 }
  insecure-seed:
    link: wasi:random/insecure-seed@0.2.0
    insecure-seed: { result: 'tuple<u64, u64>' }

  # Files
  preopens:
    link: wasi:filesystem/preopens@0.2.0
    get-directories: { result: 'list<tuple<Descriptor, string>>' }
  filesystem:
    link: wasi:filesystem/types@0.2.0
    filesystem-error-code: { params: { failure: borrow<Error> }, result: option<FileError> }
    DirectoryEntryStream:
      resource:
        methods:
          read-directory-entry: { result: 'result<option<DirectoryEntry>, FileError>' }
    Descriptor:
      resource:
        methods:
          # Of a file or a directory
          get-flags: { result: 'result<DescriptorFlags, FileError>' }
          get-type: { result: 'result<DescriptorType, FileError>' }
          stat: { result: 'result<DescriptorStat, FileError>' }
          metadata-hash: { result: 'result<MetadataHash, FileError>' }
          is-same-object: { params: { other: borrow<Descriptor> }, result: bool }
          set-times: { params: { accessed: NewTimestamp, modified: NewTimestamp }, result: 'result<_, FileError>' }
          sync: { result: 'result<_, FileError>' }
          sync-data: { result: 'result<_, FileError>' }
          # Of a file
          read: { params: { length: u64, offset: u64 }, result: 'result<tuple<bytes, bool>, FileError>' }
          write: { params: { contents: bytes, offset: u64 }, result: 'result<u64, FileError>' }
          read-via-stream: { params: { offset: u64 }, result: 'result<InputStream, FileError>' }
          write-via-stream: { params: { offset: u64 }, result: 'result<OutputStream, FileError>' }
          append-via-stream: { result: 'result<OutputStream, FileError>' }
          set-size: { params: { size: u64 }, result: 'result<_, FileError>' }
          advise: { params: { offset: u64, length: u64, advice: Advice }, result: 'result<_, FileError>' }
          # Of a directory
          read-directory: { result: 'result<DirectoryEntryStream, FileError>' }
          open-at:
            params: { lookup: PathFlags, path: string, how: OpenFlags, flags: DescriptorFlags }
            result: result<Descriptor, FileError>
          stat-at: { params: { lookup: PathFlags, path: string }, result: 'result<DescriptorStat, FileError>' }
          metadata-hash-at: { params: { lookup: PathFlags, path: string }, result: 'result<MetadataHash, FileError>' }
          set-times-at:
            params: { lookup: PathFlags, path: string, accessed: NewTimestamp, modified: NewTimestamp }
            result: result<_, FileError>
          readlink-at: { params: { path: string }, result: 'result<string, FileError>' }
          create-directory-at: &change { params: { path: string }, result: 'result<_, FileError>' }
          remove-directory-at: *change
          unlink-file-at: *change
          symlink-at: { params: { target: string, path: string }, result: 'result<_, FileError>' }
          rename-at:
            params: { path: string, destination: borrow<Descriptor>, new-path: string }
            result: result<_, FileError>
          link-at:
            params: { lookup: PathFlags, path: string, destination: borrow<Descriptor>, new-path: string }
            result: result<_, FileError>

  # Sockets. None is ever made, so their methods are here only to link.
  network:
    link: wasi:sockets/network@0.2.0
    Network: { resource: {} }
    network-error-code: { params: { failure: borrow<Error> }, result: option<SocketError> }
  instance-network: { link: wasi:sockets/instance-network@0.2.0, instance-network: { result: Network } }
  ip-name-lookup:
    link: wasi:sockets/ip-name-lookup@0.2.0
    resolve-addresses:
      params: { network: borrow<Network>, name: string }
      result: result<ResolveAddressStream, SocketError>
    ResolveAddressStream:
      resource:
        methods:
          resolve-next-address: { result: 'result<option<IpAddress>, SocketError>' }
          subscribe: *subscribe
  tcp-create-socket:
    link: wasi:sockets/tcp-create-socket@0.2.0
    create-tcp-socket: { params: { family: AddressFamily }, result: 'result<TcpSocket, SocketError>' }
  udp-create-socket:
    link: wasi:sockets/udp-create-socket@0.2.0
    create-udp-socket: { params: { family: AddressFamily }, result: 'result<UdpSocket, SocketError>' }
  tcp:
    link: wasi:sockets/tcp@0.2.0
    TcpSocket:
      resource:
        methods:
          start-bind: &start
            params: { network: borrow<Network>, address: SocketAddress }
            result: result<_, SocketError>
          finish-bind: &step { result: 'result<_, SocketError>' }
          start-connect: *start
          finish-connect: { result: 'result<tuple<InputStream, OutputStream>, SocketError>' }
          start-listen: *step
          finish-listen: *step
          accept: { result: 'result<tuple<TcpSocket, InputStream, OutputStream>, SocketError>' }
          shutdown: { params: { how: ShutdownType }, result: 'result<_, SocketError>' }
          subscribe: *subscribe
          is-listening: { result: bool }
          address-family: { result: AddressFamily }
          local-address: &address { result: 'result<SocketAddress, SocketError>' }
          remote-address: *address
          hop-limit: &get-u8 { result: 'result<u8, SocketError>' }
          set-hop-limit: &set-u8 { params: { value: u8 }, result: 'result<_, SocketError>' }
          receive-buffer-size: &get-u64 { result: 'result<u64, SocketError>' }
          set-receive-buffer-size: &set-u64 { params: { value: u64 }, result: 'result<_, SocketError>' }
          send-buffer-size: *get-u64
          set-send-buffer-size: *set-u64
          set-listen-backlog-size: *set-u64
          keep-alive-enabled: { result: 'result<bool, SocketError>' }
          set-keep-alive-enabled: { params: { value: bool }, result: 'result<_, SocketError>' }
          keep-alive-idle-time: *get-u64
          set-keep-alive-idle-time: *set-u64
          keep-alive-interval: *get-u64
          set-keep-alive-interval: *set-u64
          keep-alive-count: { result: 'result<u32, SocketError>' }
          set-keep-alive-count: { params: { value: u32 }, result: 'result<_, SocketError>' }
  udp:
    link: wasi:sockets/udp@0.2.0
    UdpSocket:
      resource:
        methods:
          start-bind: *start
          finish-bind: *step
          stream:
            params: { peer: option<SocketAddress> }
            result: result<tuple<IncomingDatagramStream, OutgoingDatagramStream>, SocketError>
          subscribe: *subscribe
          address-family: { result: AddressFamily }
          local-address: *address
          remote-address: *address
          unicast-hop-limit: *get-u8
          set-unicast-hop-limit: *set-u8
          receive-buffer-size: *get-u64
          set-receive-buffer-size: *set-u64
          send-buffer-size: *get-u64
          set-send-buffer-size: *set-u64
    IncomingDatagramStream:
      resource:
        methods:
          receive: { params: { most: u64 }, result: 'result<list<IncomingDatagram>, SocketError>' }
          subscribe: *subscribe
    OutgoingDatagramStream:
      resource:
        methods:
          check-send: *get-u64
          send: { params: { datagrams: list<OutgoingDatagram> }, result: 'result<u64, SocketError>' }
          subscribe: *subscribe

  # HTTP. A guest can build a message, which is never sent, and nothing ever comes in.
  outgoing-handler:
    link: wasi:http/outgoing-handler@0.2.0
    handle:
      params: { request: OutgoingRequest, options: option<RequestOptions> }
      result: result<FutureIncomingResponse, HttpError>
  http:
    link: wasi:http/types@0.2.0
    http-error-code: { params: { failure: borrow<Error> }, result: option<HttpError> }
    Fields:
      resource:
        constructor: {}
        statics:
          from-list: { params: { entries: 'list<tuple<string, bytes>>' }, result: 'result<Fields, HeaderError>' }
        methods:
          get: { params: { name: string }, result: list<bytes> }
          has: { params: { name: string }, result: bool }
          entries: { result: 'list<tuple<string, bytes>>' }
          clone: { result: Fields }
          set: { params: { name: string, values: list<bytes> }, result: 'result<_, HeaderError>' }
          append: { params: { name: string, value: bytes }, result: 'result<_, HeaderError>' }
          delete: { params: { name: string }, result: 'result<_, HeaderError>' }
    OutgoingRequest:
      resource:
        constructor: { params: { headers: Fields } }
        methods:
          headers: &headers { result: Fields }
          body: { result: result<OutgoingBody> }
          method: { result: Method }
          set-method: { params: { method: Method }, result: result }
          scheme: { result: option<Scheme> }
          set-scheme: { params: { scheme: option<Scheme> }, result: result }
          authority: &get-text { result: option<string> }
          set-authority: &set-text { params: { text: option<string> }, result: result }
          path-with-query: *get-text
          set-path-with-query: *set-text
    RequestOptions:
      resource:
        constructor: {}
        methods:
          connect-timeout: &get-timeout { result: option<u64> }
          set-connect-timeout: &set-timeout { params: { duration: option<u64> }, result: result }
          first-byte-timeout: *get-timeout
          set-first-byte-timeout: *set-timeout
          between-bytes-timeout: *get-timeout
          set-between-bytes-timeout: *set-timeout
    OutgoingResponse:
      resource:
        constructor: { params: { headers: Fields } }
        methods:
          headers: *headers
          body: { result: result<OutgoingBody> }
          status-code: { result: u16 }
          set-status-code: { params: { code: u16 }, result: result }
    OutgoingBody:
      resource:
        statics:
          finish: { params: { body: OutgoingBody, trailers: option<Fields> }, result: 'result<_, HttpError>' }
        methods:
          write: { result: result<OutputStream> }
    IncomingRequest:
      resource:
        methods:
          headers: *headers
          consume: { result: result<IncomingBody> }
          method: { result: Method }
          scheme: { result: option<Scheme> }
          authority: *get-text
          path-with-query: *get-text
    ResponseOutparam:
      resource:
        statics:
          set: { params: { target: ResponseOutparam, response: 'result<OutgoingResponse, HttpError>' } }
        methods:
          send-informational: { params: { status: u16, headers: Fields }, result: 'result<_, HttpError>' }
    FutureIncomingResponse:
      resource:
        methods:
          subscribe: *subscribe
          get: { result: 'option<result<result<IncomingResponse, HttpError>>>' }
    IncomingResponse:
      resource:
        methods:
          headers: *headers
          consume: { result: result<IncomingBody> }
          status: { result: u16 }
    IncomingBody:
      resource:
        statics:
          finish: { params: { body: IncomingBody }, result: FutureTrailers }
        methods:
          stream: { result: result<InputStream> }
    FutureTrailers:
      resource:
        methods:
          subscribe: *subscribe
          get: { result: 'option<result<result<option<Fields>, HttpError>>>' }
