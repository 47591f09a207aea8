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
    private readonly Dictionary<nint, GCHandle<Channel>> _channels = [];
    private GCHandle<ContainerIo> _self;

    public ContainerIo(nint format, MediaInput input)
    {
        _input = input;
        _self = new GCHandle<ContainerIo>(this);
        var self = GCHandle<ContainerIo>.ToIntPtr(_self);
        var interrupt = (nint*)Field.FormatInterrupt.AddressIn(format);
        interrupt[0] = (nint)(delegate* unmanaged<nint, int>)&OnInterruptCheck;
        interrupt[1] = self;
        if (input.Stream is null)
            return;

        Field.FormatOpaque.In<nint>(format) = self;
        Field.FormatIo.In<nint>(format) = Connect(input.Stream);
        Field.FormatOpenIo.In<nint>(format) = (nint)(delegate* unmanaged<nint, nint*, nint, int, nint*, int>)&OnOpen;
        Field.FormatCloseIo.In<nint>(format) = (nint)(delegate* unmanaged<nint, nint, int>)&OnClose;
    }

    /// <summary>The last read or open that failed, unless a later open made up for it.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>A playlist carries on past a segment that is missing, but not past anything worse.</summary>
    public bool MustStop => _input.IsClosing || Failure is not (null or MediaException { Reason: MediaFailureReason.NotFound });

    /// <summary>Lets reading go on after a failure, from a new position.</summary>
    public void ClearFailure()
    {
        Failure = null;
        foreach (var context in _channels.Keys)
            (Field.IoError.In<int>(context), Field.IoAtEnd.In<int>(context)) = (0, 0);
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
        var context = LibAv.avio_alloc_context(LibAv.av_malloc(BufferSize), BufferSize, 0, GCHandle<Channel>.ToIntPtr(channel), &OnRead, 0, stream.CanSeek ? &OnSeek : null);
        _channels.Add(context, channel);
        return context;
    }

    private void Disconnect(nint context)
    {
        if (!_channels.Remove(context, out var channel))
            return;
        if (channel.Target.Stream != _input.Stream)
            channel.Target.Stream.Dispose();
        channel.Dispose();
        LibAv.av_free(Field.IoBuffer.In<nint>(context));
        LibAv.avio_context_free(ref context);
    }

    private int Fail(Exception failure)
    {
        Failure = failure;
        return failure is OperationCanceledException ? AvConstant.Exit : AvConstant.IoError;
    }

    private static ContainerIo Of(nint format) => GCHandle<ContainerIo>.FromIntPtr(Field.FormatOpaque.In<nint>(format)).Target;

    [UnmanagedCallersOnly]
    private static int OnInterruptCheck(nint self) => GCHandle<ContainerIo>.FromIntPtr(self).Target.MustStop ? 1 : 0;

    [UnmanagedCallersOnly]
    private static int OnOpen(nint format, nint* context, nint url, int flags, nint* options)
    {
        var io = Of(format);
        if (io.MustStop)
            return AvConstant.Exit;
        try
        {
            *context = io.Connect(io._input.OpenReference(LibAv.Text(url), AvDictionary.Read(options is null ? 0 : *options)));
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
            return stream.Read(new Span<byte>(buffer, size)) is > 0 and var count ? count : AvConstant.EndOfFile;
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
            var position = offset + (SeekOrigin)(whence & ~AvConstant.SeekForce) switch
            {
                SeekOrigin.Current => stream.Position,
                SeekOrigin.End => stream.Length,
                _ => 0,
            };
            // A damaged or cut-off file points anywhere; that is no fault of the stream's.
            return position < 0 || position > stream.Length ? AvConstant.EndOfFile : stream.Position = position;
        }
        catch (Exception e)
        {
            return io.Fail(e);
        }
    }

    private sealed record Channel(ContainerIo Io, Stream Stream);
}
