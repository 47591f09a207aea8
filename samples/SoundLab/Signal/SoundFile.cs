using Footlight.Media;

namespace SoundLab;

internal static class SoundFile
{
    /// <summary>
    /// Loads WAV, Ogg and MP3 without FFmpeg, and any other kind of file with it. A file that only claims to be WAV is
    /// refused.
    /// </summary>
    public static SoundEffect Load(string path)
    {
        try
        {
            return SoundEffect.FromFile(path);
        }
        catch (AudioException error)
            when (error.Reason == AudioFailureReason.UnsupportedFormat
                && !path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase)
            )
        {
            return MediaFile.LoadSoundEffect(Path.GetFullPath(path));
        }
    }

    /// <summary>Null for a file that only FFmpeg reads.</summary>
    public static SoundEffect? TryStream(string path)
    {
        try
        {
            return SoundEffect.StreamFromFile(path);
        }
        catch (AudioException error) when (error.Reason == AudioFailureReason.UnsupportedFormat)
        {
            return null;
        }
    }

    /// <summary>Whether an error says that a file cannot be played, in a message that names it.</summary>
    public static bool IsRefusal(Exception error) => error is AudioException or MediaException;
}
