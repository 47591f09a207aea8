namespace Footlight.Media;

/// <summary>How much is read to find out what a container's header leaves unsaid.</summary>
internal enum ContainerProbe
{
    Full,

    /// <summary>For a segment: until the tracks that it begins with have been seen.</summary>
    Brief,

    /// <summary>For a segment whose formats are known.</summary>
    None,
}

/// <summary>An open AVFormatContext, for one thread at a time. Its times are the file's own.</summary>
internal sealed unsafe class Container : IDisposable
{
    // Damage that a demuxer can get past shows as an error or two; one that repeats has stopped it.
    private const int MaxErrorsInARow = 100;

    private readonly MediaInput _input;
    private readonly List<TrackFormat> _tracks = [];
    private readonly Stream? _part;
    private readonly string? _format;
    private readonly ContainerProbe _probe;
    private Func<TrackFormat, bool> _isWanted = _ => true;
    private ContainerIo? _io;
    private ProtocolConnection? _connection;
    private nint _context;
    private bool _isDisposed;

    /// <param name="input">The source, which the caller disposes after this.</param>
    /// <param name="format">The name of a demuxer, or null to tell it from the content.</param>
    /// <param name="part">The part of the input to read, or null for all.</param>
    /// <param name="probe">How much to read ahead.</param>
    public Container(
        MediaInput input,
        string? format = null,
        Stream? part = null,
        ContainerProbe probe = ContainerProbe.Full
    )
    {
        FFmpegRuntime.Load();
        _input = input;
        _format = format;
        _part = part;
        _probe = probe;
        try
        {
            Connect();
            AddNewTracks();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>A broadcast may add more while it is read.</summary>
    public IReadOnlyList<TrackFormat> Tracks => _tracks;

    /// <summary>FFmpeg's words for the error that the last read gave up at; null if it reached the end.</summary>
    public string? Damage { get; private set; }

    public bool IsTransportStream => FormatName == "mpegts";

    public string FormatName { get; private set; } = "";

    public TimeSpan? Start => Rational.Microsecond.ToTime(Field.FormatStart.In<long>(_context));

    public TimeSpan? Duration => Rational.Microsecond.ToTime(Field.FormatDuration.In<long>(_context));

    public bool IsDurationGuessed => Field.FormatDurationMethod.In<int>(_context) == AvConstant.DurationFromBitRate;

    public bool AllowsSeeking => (Field.FormatContextFlags.In<int>(_context) & AvConstant.ContextIsUnseekable) == 0;

    public bool MayHaveDiscontinuities =>
        (Field.InputFlags.In<int>(Field.FormatInput.In<nint>(_context)) & AvConstant.FormatHasDiscontinuities) != 0;

    public Dictionary<string, string> Metadata => AvDictionary.Read(Field.FormatMetadata.In<nint>(_context));

    private int StreamCount => Field.FormatStreamCount.In<int>(_context);

    public List<Chapter> ReadChapters()
    {
        List<Chapter> chapters = [];
        for (var i = 0; i < Field.FormatChapterCount.In<int>(_context); i++)
        {
            var chapter = ((nint*)Field.FormatChapters.In<nint>(_context))[i];
            if (Field.ChapterTimeBase.In<Rational>(chapter).ToTime(Field.ChapterStart.In<long>(chapter)) is { } start)
                chapters.Add(
                    new Chapter(
                        start,
                        AvDictionary.Read(Field.ChapterMetadata.In<nint>(chapter)).GetValueOrDefault("title", "")
                    )
                );
        }
        return chapters;
    }

    /// <summary>False where the two belong to different channels of a broadcast.</summary>
    public bool PlayTogether(TrackFormat first, TrackFormat second)
    {
        var a = Programs(first);
        var b = Programs(second);
        return a.Count == 0 || b.Count == 0 || a.Overlaps(b);
    }

    /// <summary>Has FFmpeg skip the other tracks, where it can.</summary>
    public void Select(Func<TrackFormat, bool> isWanted)
    {
        _isWanted = isWanted;
        for (var i = 0; _context != 0 && i < StreamCount; i++)
        {
            var isRead = i < _tracks.Count && isWanted(_tracks[i]);
            Field.StreamDiscard.In<int>(StreamAt(i)) = isRead ? AvConstant.DiscardDefault : AvConstant.DiscardAll;
        }
    }

    /// <summary>The next packet, or null at the end of what can be read.</summary>
    public Packet? Read()
    {
        if (_context == 0)
            throw _input.Error(MediaFailureReason.ReadFailed, "It is no longer open.");
        Damage = null;
        for (var errors = 0; errors < MaxErrorsInARow; )
        {
            _io!.RestartTimeout();
            var packet = LibAv.av_packet_alloc();
            var result = LibAv.av_read_frame(_context, packet);
            // After a failed read, the packet in hand is cut short.
            if (result >= 0 && !_io!.MustStop)
                return Adopt(packet);

            LibAv.av_packet_free(ref packet);
            if (_io!.MustStop || result == AvConstant.EndOfFile)
                break;
            if (result < 0 && result != AvConstant.TryAgain && _input.Stream is null)
                throw Explain(result);
            // A file that is cut off shows as errors too.
            if (++errors == MaxErrorsInARow && !_io.HasReachedEnd)
                Damage = FFmpegLog.Describe(result);
        }
        return _input.IsClosing || _io!.Failure is not null ? throw Explain(AvConstant.IoError) : null;
    }

    /// <summary>Goes to a key frame at or before the time, as well as the format is able to.</summary>
    public bool Seek(TrackFormat track, TimeSpan origin, TimeSpan position)
    {
        if (_context == 0)
            Reconnect();
        return Seek(track.Index, TimeBaseOf(track.Index).ToTimestamp(origin + position), AvConstant.SeekBackward);
    }

    public bool SeekToByte(long offset) => _context != 0 && Seek(-1, offset, AvConstant.SeekByte);

    /// <summary>A track's tags as they are now.</summary>
    public Dictionary<string, string> ReadTags(TrackFormat track) =>
        AvDictionary.Read(Field.StreamMetadata.In<nint>(StreamAt(track.Index)));

    /// <summary>
    /// Opens the source again. If that fails, the next seek tries again, and reading fails till then.
    /// </summary>
    public void Reconnect()
    {
        Disconnect();
        try
        {
            Connect();
        }
        catch
        {
            Disconnect();
            throw;
        }
        Select(_isWanted);
    }

    public void Dispose()
    {
        _isDisposed = true;
        Disconnect();
    }

    private void AddNewTracks()
    {
        while (_tracks.Count < StreamCount)
            _tracks.Add(AvStream.Describe(_context, StreamAt(_tracks.Count), _tracks.Count));
    }

    private Packet Adopt(nint packet)
    {
        var index = Field.PacketStream.In<int>(packet);
        AddNewTracks();
        // A broadcast can change a track's codec too.
        var parameters = Field.StreamParameters.In<nint>(StreamAt(index));
        if (IsTransportStream && Field.ParametersCodec.In<int>(parameters) != _tracks[index].CodecId)
            _tracks[index] = AvStream.Describe(_context, StreamAt(index), index);
        return Packet.Adopt(packet, _tracks[index], TimeBaseOf(index));
    }

    private Rational TimeBaseOf(int index) =>
        index < StreamCount ? Field.StreamTimeBase.In<Rational>(StreamAt(index)) : default;

    private bool Seek(int stream, long timestamp, int flags)
    {
        _io!.ClearFailure();
        _io.RestartTimeout();
        var result = LibAv.av_seek_frame(_context, stream, timestamp, flags);
        return _io.MustStop ? throw Explain(result) : result >= 0;
    }

    private void Connect()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (_input is { Stream: null, Address: { } address })
            _connection = new ProtocolConnection(_input, address);
        _context = LibAv.avformat_alloc_context();
        var bytes = _part ?? _input.Stream;
        if (bytes is { CanSeek: true })
            bytes.Position = 0;
        _io = new ContainerIo(_context, _input, bytes);
        var options = _connection is null ? StreamOptions() : AvDictionary.Create([.. _connection.Options]);
        var format = _format is null ? 0 : LibAv.av_find_input_format(_format);
        // A file's extension is a hint of its format. A manifest's says nothing of its segments.
        var hint = _probe == ContainerProbe.Full ? _input.Address?.AbsoluteUri : null;
        var result = LibAv.avformat_open_input(ref _context, _connection?.Url ?? hint ?? "stream", format, ref options);
        LibAv.av_dict_free(ref options);
        if (result >= 0)
        {
            FormatName = LibAv.Text(Field.InputName.In<nint>(Field.FormatInput.In<nint>(_context)));
            _io.RestartTimeout();
            nint[] streams = [.. Enumerable.Range(0, StreamCount).Select(StreamAt)];
            if (_probe != ContainerProbe.None)
                StreamProbe.Run(_context, FormatName, streams);
        }
        if (result < 0 || _io.MustStop || (StreamCount == 0 && _io.HasTimedOut))
            throw Explain(result);
    }

    private void Disconnect()
    {
        _io?.RestartTimeout();
        LibAv.avformat_close_input(ref _context);
        _connection?.Dispose();
        _connection = null;
        _io?.Dispose();
        _io = null;
    }

    // FFmpeg may open nothing by itself: "none" names no protocol, and a file's name is no pattern for others.
    private nint StreamOptions() =>
        AvDictionary.Create(
            ("protocol_whitelist", "none"),
            ("pattern_type", "none"),
            ("scan_all_pmts", _probe == ContainerProbe.Full ? "1" : "0")
        );

    private Exception Explain(int error)
    {
        if (_input.IsClosing)
            return new OperationCanceledException();
        if (_io!.Failure is { } failure)
            return failure is MediaException or OperationCanceledException
                ? failure
                : _input.Error(MediaFailureReason.ReadFailed, $"It could not be read: {failure.Message}", failure);

        if (_connection?.Failure is { } refusal)
            return refusal;
        if (_io.HasTimedOut)
            return _input.Error(MediaFailureReason.Timeout, NetworkErrors.Silence(_input.Network.Timeout));

        var cause = FFmpegLog.Describe(error);
        if (_input.Stream is not null)
            return _input.Error(
                MediaFailureReason.NotMedia,
                $"It is not video or sound that FFmpeg can read ({cause}). Check that it is the right file, and whole."
            );
        const string CheckConnection = "Check the address and the connection.";
        var (reason, advice) = error switch
        {
            AvConstant.Unauthorized or AvConstant.Forbidden => (
                MediaFailureReason.AccessDenied,
                "Check the user name and password."
            ),
            AvConstant.NotFound => (MediaFailureReason.NotFound, "Check the address."),
            _ when error == AvConstant.TimedOut => (MediaFailureReason.Timeout, CheckConnection),
            _ => (MediaFailureReason.Network, CheckConnection),
        };
        return _input.Error(reason, $"{cause}. {advice}");
    }

    private nint StreamAt(int index) => ((nint*)Field.FormatStreams.In<nint>(_context))[index];

    private HashSet<nint> Programs(TrackFormat track)
    {
        HashSet<nint> programs = [];
        for (nint program = 0; (program = LibAv.av_find_program_from_stream(_context, program, track.Index)) != 0; )
            programs.Add(program);
        return programs;
    }
}
