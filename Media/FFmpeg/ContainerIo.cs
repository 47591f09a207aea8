using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Footlight.Media;

/// <summary>
/// Does all of a container's reading for it, through .NET streams: the source itself, and what a playlist refers to.
/// An exception cannot cross FFmpeg's stack, so it is kept in <see cref="Failure"/> for the caller.
/// </summary>
internal sealed unsafe class ContainerIo : IDisposable
{
    private const int BufferSize = 64 * 1024;
    private readonly MediaInput _input;
    private readonly Stream? _bytes;
    private readonly Dictionary<nint, GCHandle<Channel>> _channels = [];
    private GCHandle<ContainerIo> _self;
    private long _waitingSince = Stopwatch.GetTimestamp();

    public ContainerIo(nint format, MediaInput input, Stream? bytes)
    {
        _input = input;
        _bytes = bytes;
        _self = new GCHandle<ContainerIo>(this);
        var self = GCHandle<ContainerIo>.ToIntPtr(_self);
        var interrupt = (nint*)Field.FormatInterrupt.AddressIn(format);
        interrupt[0] = (nint)(delegate* unmanaged<nint, int>)&OnInterruptCheck;
        interrupt[1] = self;
        if (bytes is null)
            return;

        Field.FormatOpaque.In<nint>(format) = self;
        Field.FormatIo.In<nint>(format) = Connect(bytes);
        Field.FormatOpenIo.In<nint>(format) = (nint)(delegate* unmanaged<nint, nint*, nint, int, nint*, int>)&OnOpen;
        Field.FormatCloseIo.In<nint>(format) = (nint)(delegate* unmanaged<nint, nint, int>)&OnClose;
    }

    /// <summary>The last read or open that failed, unless a later open made up for it.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>A playlist carries on past a segment that is missing, but not past anything worse.</summary>
    public bool MustStop =>
        _input.IsClosing || Failure is not (null or MediaException { Reason: MediaFailureReason.NotFound });

    /// <summary>FFmpeg has asked for bytes past the end, since the last seek.</summary>
    public bool HasReachedEnd { get; private set; }

    /// <summary>FFmpeg has waited for a server for too long. Not all of its protocols have a timeout.</summary>
    public bool HasTimedOut => _bytes is null && Stopwatch.GetElapsedTime(_waitingSince) > _input.Network.Timeout;

    public void RestartTimeout() => _waitingSince = Stopwatch.GetTimestamp();

    /// <summary>Lets reading go on after a failure, from a new position.</summary>
    public void ClearFailure()
    {
        Failure = null;
        HasReachedEnd = false;
        foreach (var context in _channels.Keys)
        {
            Field.IoError.In<int>(context) = 0;
            Field.IoAtEnd.In<int>(context) = 0;
        }
    }

    public void Dispose()
    {
        foreach (var context in _channels.Keys.ToArray())
            Disconnect(context);
        _self.Dispose();
    }

    private nint Connect(Stream stream)
    {
        var channel = new GCHandle<Channel>(new Channel(this, stream));
        var context = LibAv.avio_alloc_context(
            LibAv.av_malloc(BufferSize),
            BufferSize,
            0,
            GCHandle<Channel>.ToIntPtr(channel),
            &OnRead,
            0,
            stream.CanSeek ? &OnSeek : null
        );
        _channels.Add(context, channel);
        return context;
    }

    private void Disconnect(nint context)
    {
        if (!_channels.Remove(context, out var channel))
            return;
        if (channel.Target.Stream != _bytes)
            channel.Target.Stream.Dispose();
        channel.Dispose();
        LibAv.av_free(Field.IoBuffer.In<nint>(context));
        LibAv.avio_context_free(ref context);
    }

    private int ReachEnd()
    {
        HasReachedEnd = true;
        return AvConstant.EndOfFile;
    }

    private int Fail(Exception failure)
    {
        Failure = failure;
        return failure is OperationCanceledException ? AvConstant.Exit : AvConstant.IoError;
    }

    private static ContainerIo Of(nint format) =>
        GCHandle<ContainerIo>.FromIntPtr(Field.FormatOpaque.In<nint>(format)).Target;

    [UnmanagedCallersOnly]
    private static int OnInterruptCheck(nint self)
    {
        var io = GCHandle<ContainerIo>.FromIntPtr(self).Target;
        return io.MustStop || io.HasTimedOut ? 1 : 0;
    }

    [UnmanagedCallersOnly]
    private static int OnOpen(nint format, nint* context, nint url, int flags, nint* options)
    {
        var io = Of(format);
        if (io.MustStop)
            return AvConstant.Exit;
        try
        {
            *context = io.Connect(
                io._input.OpenReference(LibAv.Text(url), AvDictionary.Read(options is null ? 0 : *options))
            );
            io.Failure = null;
            return 0;
        }
        catch (Exception e)
        {
            return io.Fail(e);
        }
    }

    [UnmanagedCallersOnly]
    private static int OnClose(nint format, nint context)
    {
        Of(format).Disconnect(context);
        return 0;
    }

    [UnmanagedCallersOnly]
    private static int OnRead(nint opaque, byte* buffer, int size)
    {
        var (io, stream) = GCHandle<Channel>.FromIntPtr(opaque).Target;
        if (io.MustStop)
            return AvConstant.Exit;
        try
        {
            return stream.Read(new Span<byte>(buffer, size)) is > 0 and var count ? count : io.ReachEnd();
        }
        catch (Exception e)
        {
            return io.Fail(e);
        }
    }

    [UnmanagedCallersOnly]
    private static long OnSeek(nint opaque, long offset, int whence)
    {
        var (io, stream) = GCHandle<Channel>.FromIntPtr(opaque).Target;
        try
        {
            if ((whence & AvConstant.SeekSize) != 0)
                return stream.Length;
            var position =
                offset
                + (SeekOrigin)(whence & ~AvConstant.SeekForce) switch
                {
                    SeekOrigin.Current => stream.Position,
                    SeekOrigin.End => stream.Length,
                    _ => 0,
                };
            // A damaged or cut-off file points anywhere; that is no fault of the stream's.
            return position < 0 || position > stream.Length ? io.ReachEnd() : stream.Position = position;
        }
        catch (Exception e)
        {
            return io.Fail(e);
        }
    }

    private sealed record Channel(ContainerIo Io, Stream Stream);
}
