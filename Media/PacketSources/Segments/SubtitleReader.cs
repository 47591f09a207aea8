using System.Text;

namespace Footlight.Media;

/// <summary>
/// Reads the chosen subtitle rendition as WebVTT packets, as far as the picture has been read. It never waits for a
/// segment, and one that fails costs only its cues.
/// </summary>
internal sealed class SubtitleReader(SegmentStream stream)
{
    private const int MaxBytes = 32 << 20;
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan RestAfterTimeout = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestMuxDelay = TimeSpan.FromSeconds(2);

    private readonly Queue<TimedText> _cues = [];
    private TrackFormat? _track;
    private int _index;
    private TimeSpan _position;
    private TimeSpan _dueAt;

    /// <param name="track">Null reads nothing.</param>
    /// <param name="index">Its place in each variant's subtitles.</param>
    /// <param name="position">Where to begin.</param>
    public void Seek(TrackFormat? track, int index, TimeSpan position)
    {
        _cues.Clear();
        _track = track;
        _index = index;
        _position = position;
        _dueAt = TimeSpan.MinValue;
    }

    /// <summary>The next cue of the segments that have begun by a position, or null.</summary>
    public Packet? Read(TimeSpan until)
    {
        while (_track is not null && _cues.Count == 0 && until >= _dueAt)
            LoadNext(until);
        if (!_cues.TryDequeue(out var cue))
            return null;
        var payload = Encoding.UTF8.GetBytes(cue.Payload);
        var packet = Packet.Create(_track!, payload.Length, isKey: true);
        payload.CopyTo(packet.Bytes);
        packet.ShownAt = cue.Start;
        packet.Duration = cue.End - cue.Start;
        if (cue.Settings != "")
            packet.SetCueSettings(cue.Settings);
        return packet;
    }

    private void LoadNext(TimeSpan until)
    {
        _dueAt = until + PollInterval;
        try
        {
            var rendition = stream.Variants.Present.Subtitles[_index];
            rendition?.Refresh();
            if (rendition?.Find(_position) is not { } segment)
                return;
            _dueAt = segment.Start;
            if (segment.Start > until)
                return;
            _position = segment.End + Segment.Margin;
            var cues = segment.IsGap ? [] : Load(segment);
            foreach (var cue in cues.Where(cue => cue.End > cue.Start && cue.Payload != ""))
                _cues.Enqueue(cue);
        }
        catch (MediaException e)
        {
            FFmpegLog.Warn($"Some subtitles are left out. {e.Message}");
            _dueAt = until + (e.Reason == MediaFailureReason.Timeout ? RestAfterTimeout : PollInterval);
        }
    }

    private IEnumerable<TimedText> Load(Segment segment)
    {
        var header = segment.Initialization is { } initialization ? stream.Loader.LoadHeader(initialization) : [];
        var bytes = stream.Loader.LoadSegment(segment.Media, limit: MaxBytes);
        var offset = segment.TimestampOffset
            ?? stream.Timestamps.Find(segment)
            ?? stream.Timestamps.Latest
            ?? TimeSpan.Zero;
        List<TimedText> cues;
        if (InputSniffer.IsMp4OrWebm(header) || InputSniffer.IsMp4OrWebm(bytes))
        {
            cues = ReadMp4([.. header, .. bytes], segment.End - offset);
        }
        else if (WholeFile.ToText(bytes).TrimStart().StartsWith('<'))
        {
            cues = new TtmlDocument(bytes, segment.End - offset, stream.Input.Name).Cues;
        }
        else
        {
            (cues, var shift) = WebVttSegment.Parse(WholeFile.ToText([.. header, .. bytes]));
            // FFmpeg starts a transport stream's timestamps at 1.4 s, and does not tell the subtitles.
            var isMuxDelay = segment.TimestampOffset is null && offset.Duration() < LongestMuxDelay;
            offset = shift is null && isMuxDelay ? TimeSpan.Zero : offset + (shift ?? TimeSpan.Zero);
        }
        if (cues.Count > 0 && segment.TimestampOffset is null)
            offset = TimestampMap.Unwrap(offset, segment.Start - cues[0].Start);
        return cues.Select(cue =>
            cue with
            {
                Start = cue.Start + offset,
                End = (cue.End + offset).AtMost(segment.PeriodEnd),
            }
        );
    }

    private List<TimedText> ReadMp4(byte[] bytes, TimeSpan segmentEnd)
    {
        List<(TimeSpan Start, byte[] Bytes)> samples = [];
        using var container = new Container(stream.Input, "mp4", new MemoryStream(bytes), ContainerProbe.None);
        for (Packet? packet; (packet = container.Read()) is not null; packet.Dispose())
        {
            if (packet.Time is { } start)
                samples.Add((start, packet.Bytes.ToArray()));
        }

        // FFmpeg knows neither format, and gives their samples no duration. Each lasts until the next.
        IEnumerable<TimedText> Parse((TimeSpan Start, byte[] Bytes) sample, int index)
        {
            var end = index + 1 < samples.Count ? samples[index + 1].Start : segmentEnd;
            return container.Tracks[0].CodecTag == "stpp"
                ? new TtmlDocument(sample.Bytes, end, stream.Input.Name).Cues
                : WebVttSegment.ParseSample(sample.Bytes, sample.Start, end);
        }
        return [.. samples.SelectMany(Parse)];
    }
}
