using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Footlight.Media;

/// <summary>
/// Does all of a container's reading for it, through a .NET stream, and lets it open nothing else.
/// An exception cannot cross FFmpeg's stack, so it is kept in <see cref="Failure"/> for the caller.
/// </summary>
internal sealed unsafe class ContainerIo : IDisposable
{
    private const int BufferSize = 64 * 1024;
    private readonly MediaInput _input;
    private readonly Stream? _bytes;
    private nint _context;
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

        var buffer = LibAv.av_malloc(BufferSize);
        _context = LibAv.avio_alloc_context(buffer, BufferSize, 0, self, &OnRead, 0, bytes.CanSeek ? &OnSeek : null);
        Field.FormatIo.In<nint>(format) = _context;
        Field.FormatOpenIo.In<nint>(format) = (nint)(delegate* unmanaged<nint, nint*, nint, int, nint*, int>)&OnOpen;
    }

    /// <summary>Why the last read failed.</summary>
    public Exception? Failure { get; private set; }

    public bool MustStop => _input.IsClosing || Failure is not null;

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
        if (_context == 0)
            return;
        Field.IoError.In<int>(_context) = 0;
        Field.IoAtEnd.In<int>(_context) = 0;
    }

    public void Dispose()
    {
        if (_context != 0)
            LibAv.av_free(Field.IoBuffer.In<nint>(_context));
        LibAv.avio_context_free(ref _context);
        _self.Dispose();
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

    [UnmanagedCallersOnly]
    private static int OnInterruptCheck(nint self)
    {
        var io = GCHandle<ContainerIo>.FromIntPtr(self).Target;
        return io.MustStop || io.HasTimedOut ? 1 : 0;
    }

    [UnmanagedCallersOnly]
    private static int OnOpen(nint format, nint* context, nint url, int flags, nint* options) => AvConstant.IoError;

    [UnmanagedCallersOnly]
    private static int OnRead(nint opaque, byte* buffer, int size)
    {
        var io = GCHandle<ContainerIo>.FromIntPtr(opaque).Target;
        var stream = io._bytes!;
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
        var io = GCHandle<ContainerIo>.FromIntPtr(opaque).Target;
        var stream = io._bytes!;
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
}
