namespace SoundLab;

internal static class SoundFile
{
    /// <exception cref="AudioException">The file cannot be played. The message names it.</exception>
    public static SoundEffect Load(string path) => SoundEffect.FromFile(path);
}
