namespace Footlight.Audio;

/// <summary>A sound that is ready to play at once and many times over. Any thread may use it.</summary>
public sealed class SoundEffect : IDisposable
{
    internal const float MaxPitch = 4;

    private readonly ClipStreamer? _streamer;

    /// <summary>Makes a sound from 16-bit little-endian samples, which are copied.</summary>
    /// <exception cref="AudioException">The sound is past the limit of 1 GiB decoded.</exception>
    public SoundEffect(byte[] buffer, int sampleRate, AudioChannels channels)
        : this(buffer, 0, buffer?.Length ?? 0, sampleRate, channels, 0, 0) { }

    /// <summary>Makes a sound with a loop region from 16-bit little-endian samples, which are copied.</summary>
    /// <param name="buffer">Interleaved samples.</param>
    /// <param name="offset">Where they start, in bytes.</param>
    /// <param name="count">Their size, in bytes: whole frames.</param>
    /// <param name="sampleRate">From 1,000 to 768,000 Hz.</param>
    /// <param name="channels">Mono or stereo.</param>
    /// <param name="loopStart">The loop's first frame.</param>
    /// <param name="loopLength">The loop's length in frames, or 0 for all the rest.</param>
    /// <exception cref="AudioException">The sound is past the limit of 1 GiB decoded.</exception>
    public SoundEffect(
        byte[] buffer,
        int offset,
        int count,
        int sampleRate,
        AudioChannels channels,
        int loopStart,
        int loopLength
    )
        : this(new Pcm16Format(sampleRate, channels).Decode(buffer, offset, count, loopStart, loopLength)) { }

    internal SoundEffect(SoundClip clip)
    {
        Clip = clip;
        _streamer = clip.Chunks is { } chunks ? new ClipStreamer(chunks) : null;
    }

    /// <summary>The volume of <see cref="SoundMixer.Default"/>, from 0 to 1.</summary>
    public static float MasterVolume
    {
        get => SoundMixer.Default.Volume;
        set => SoundMixer.Default.Volume = value;
    }

    /// <summary>
    /// The distance within which a 3D sound is at full volume; at twice this it is at half. It is 1 at first.
    /// </summary>
    public static float DistanceScale
    {
        get;
        set => field = Require.InRange(value, float.Epsilon, float.MaxValue);
    } = 1;

    /// <summary>Multiplies the velocities in the Doppler effect. It is 1 at first; 0 turns the effect off.</summary>
    public static float DopplerScale
    {
        get;
        set => field = Require.InRange(value, 0, float.MaxValue);
    } = 1;

    /// <summary>The speed of sound in the scene's units a second. It is 343.5 at first.</summary>
    public static float SpeedOfSound
    {
        get;
        set => field = Require.InRange(value, float.Epsilon, float.MaxValue);
    } = 343.5f;

    /// <summary>The length at pitch 0.</summary>
    public TimeSpan Duration => Pcm16Format.Duration(Clip.Frames, Clip.SampleRate);

    /// <summary>The frames in a second of the sound.</summary>
    public int SampleRate => Clip.SampleRate;

    /// <summary>The length in frames.</summary>
    public int FrameCount => Clip.Frames;

    /// <summary>The first frame of the loop region, which is the whole sound unless its file names one.</summary>
    public int LoopStart => Clip.Loop.Start;

    /// <summary>The frames in the loop region.</summary>
    public int LoopLength => Clip.Loop.Length;

    /// <summary>
    /// Why a streamed sound's file could not be read any further, or null. Its instances end where reading failed.
    /// </summary>
    public AudioException? StreamError => Clip.Chunks?.Error;

    /// <summary>
    /// A name for the app's own use. A sound from a file starts with the file's name, without its extension.
    /// </summary>
    public string Name
    {
        get;
        set => field = value ?? throw new ArgumentNullException(nameof(value));
    } = "";

    /// <summary>The mixer for later plays and instances, or null for <see cref="SoundMixer.Default"/>.</summary>
    public SoundMixer? Mixer { get; set; }

    /// <summary>
    /// The bus for later plays and instances, or null for none. Its mixer outranks <see cref="Mixer"/>.
    /// </summary>
    public SoundBus? Bus { get; set; }

    /// <summary>Whether <see cref="Dispose"/> has been called.</summary>
    public bool IsDisposed => Clip.IsWithdrawn;

    internal SoundClip Clip { get; }

    /// <summary>
    /// Loads WAV, Ogg Vorbis, Opus or MP3 from the stream's position. The stream need not seek, and is left open.
    /// </summary>
    /// <exception cref="AudioException">The stream cannot be read, or holds nothing that can be played.</exception>
    public static SoundEffect FromStream(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new SoundEffect(SoundLoader.Load(stream));
    }

    /// <summary>Loads a WAV, Ogg Vorbis, Opus or MP3 file into memory.</summary>
    /// <exception cref="AudioException">
    /// The file cannot be read, or holds nothing that can be played. The message begins with the path.
    /// </exception>
    public static SoundEffect FromFile(string path) => Named(SoundLoader.LoadFile(path), path);

    /// <summary>
    /// Opens a file that is decoded as it plays, which suits long music. The file stays open until this is disposed.
    /// </summary>
    /// <exception cref="AudioException">
    /// The file cannot be read, or holds nothing that can be played. The message begins with the path.
    /// </exception>
    public static SoundEffect StreamFromFile(string path) => Named(SoundLoader.StreamFile(path), path);

    /// <summary>How long the whole frames in some bytes of 16-bit samples last.</summary>
    public static TimeSpan GetSampleDuration(int sizeInBytes, int sampleRate, AudioChannels channels) =>
        new Pcm16Format(sampleRate, channels).GetDuration(sizeInBytes);

    /// <summary>The size of the whole frames of 16-bit samples that come nearest to a duration.</summary>
    public static int GetSampleSizeInBytes(TimeSpan duration, int sampleRate, AudioChannels channels) =>
        new Pcm16Format(sampleRate, channels).GetSizeInBytes(duration);

    /// <summary>Plays the sound once, and returns false if no voice is free.</summary>
    public bool Play() => Play(1, 0, 0);

    /// <summary>Plays the sound once, and returns false if no voice is free.</summary>
    /// <param name="volume">A linear gain, from 0 to 1.</param>
    /// <param name="pitch">In octaves, from -4 to 4.</param>
    /// <param name="pan">From -1, left, to 1, right.</param>
    public bool Play(float volume, float pitch, float pan) => PlayAt(0, volume, pitch, pan);

    /// <summary>
    /// Plays the sound once, from an exact frame of <see cref="SoundMixer.Clock"/>, or at once if that has passed. It
    /// takes a voice now, and returns false if none is free.
    /// </summary>
    public bool PlayAt(long clock) => PlayAt(clock, 1, 0, 0);

    /// <inheritdoc cref="PlayAt(long)"/>
    /// <param name="clock">The frame of the mix that holds the sound's first.</param>
    /// <param name="volume">A linear gain, from 0 to 1.</param>
    /// <param name="pitch">In octaves, from -4 to 4.</param>
    /// <param name="pan">From -1, left, to 1, right.</param>
    public bool PlayAt(long clock, float volume, float pitch, float pan)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(clock);
        var bus = Bus;
        var start = new VoiceStart(Require.InRange(volume, 0, 1), bus?.Submix, clock, Streamer: _streamer);
        var settings = new VoiceSettings(
            Gain: 1,
            Require.InRange(pan, -1, 1),
            Clip.SampleRate * Math.Pow(2, Require.InRange(pitch, -MaxPitch, MaxPitch))
        );
        return PoolFor(bus).Start(Clip, settings, start).Voice is not null;
    }

    /// <summary>Makes an instance, which can be looped, paused and changed while it plays.</summary>
    public SoundEffectInstance CreateInstance()
    {
        var bus = Bus;
        return new SoundEffectInstance(PoolFor(bus), Clip, _streamer) { Bus = bus };
    }

    /// <summary>Stops the sound wherever it is playing, disposes its instances, and closes a streamed file.</summary>
    public void Dispose() => Clip.Withdraw();

    private static SoundEffect Named(SoundClip clip, string path) =>
        new(clip) { Name = Path.GetFileNameWithoutExtension(path) };

    private VoicePool PoolFor(SoundBus? bus)
    {
        ObjectDisposedException.ThrowIf(IsDisposed, this);
        return (bus?.Mixer ?? Mixer ?? SoundMixer.Default).Pool;
    }
}
