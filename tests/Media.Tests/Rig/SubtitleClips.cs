using System.Numerics;

namespace Footlight.Media.Tests;

/// <summary>Clips with picture subtitles and captions, for which the ffmpeg program has no encoder from text.</summary>
internal static class SubtitleClips
{
    /// <summary>Four black seconds of 640x360 at 25 frames a second.</summary>
    public static string Black => Clips.Make("black.mp4", $"-f lavfi -i color=s=640x360:d=4 {Clips.H264}");

    /// <summary>
    /// <see cref="Black"/> with a white block from 0.4 to 2.6 s. It covers 25 to 75% across, and 75 to 87.5% down.
    /// </summary>
    public static string WithPicture(string name, string codec)
    {
        var sup = Beside(Black, "block.pgs", [.. ShowBlock(0.4), .. Clear(2.6)]);
        var fix = codec == "copy" ? "" : "-fix_sub_duration";
        return Clips.Make(
            name,
            $"-copyts -i {Black} {fix} -f sup -i {sup} -c:v copy -c:s {codec} -disposition:s default"
        );
    }

    /// <summary>
    /// <see cref="Black"/> with captions. CC1 pops on "HELLO WORLD!" from frame 15 to 70. CC3 rolls up "HOLA" by frame
    /// 43.
    /// </summary>
    public static string WithCaptions(string name, string encoder)
    {
        Dictionary<int, byte[]> triples = [];
        void Send(int field, int frame, string pairs)
        {
            foreach (var pair in pairs.Chunk(2))
            {
                byte[] triple = [(byte)(0xFC + field), WithParity(pair[0]), WithParity(pair[1])];
                triples[frame] = [.. triples.GetValueOrDefault(frame, []), .. triple];
                frame++;
            }
        }
        // Resume loading, and go to the last row; end of caption; erase. Then roll up two rows.
        Send(0, 2, "\u0014\u0020\u0014\u0070HELLO WORLD!");
        Send(0, 15, "\u0014\u002F");
        Send(0, 70, "\u0014\u002C");
        Send(1, 40, "\u0015\u0025\u0014\u0070HOLA");

        var plain = Clips.Make(
            "plain.h264",
            $"-i {Black} -c:v libx264 -preset ultrafast -x264-params aud=1 -threads 1"
        );
        ReadOnlySpan<byte> video = File.ReadAllBytes(plain);
        ReadOnlySpan<byte> delimiter = [0, 0, 0, 1, 9];
        List<byte> captioned = [];
        var number = 0;
        foreach (var range in video[delimiter.Length..].Split(delimiter))
        {
            var unit = video[delimiter.Length..][range];
            var data = triples.GetValueOrDefault(number++, [0xFC, 0x80, 0x80]);
            byte[] payload = [0xB5, 0, 0x31, .. "GA94"u8, 3, (byte)(0x40 | data.Length / 3), 0xFF, .. data, 0xFF];
            captioned.AddRange([
                .. delimiter,
                unit[0],
                0,
                0,
                1,
                6,
                4,
                (byte)payload.Length,
                .. payload,
                0x80,
                .. unit[1..],
            ]);
        }
        return Clips.Make(name, $"-r 25 -i {Beside(plain, "captioned.h264", [.. captioned])} {encoder} -a53cc 1");
    }

    private static string Beside(string clip, string name, byte[] bytes)
    {
        var path = Path.Combine(Path.GetDirectoryName(clip)!, name);
        lock (Black)
        {
            if (!File.Exists(path))
                File.WriteAllBytes(path, bytes);
        }
        return path;
    }

    private static byte WithParity(char code) => (byte)(BitOperations.PopCount(code) % 2 == 0 ? code | 0x80 : code);

    // On a canvas of 720x576, which DVD and DVB can also have.
    private static byte[] ShowBlock(double seconds)
    {
        const int Width = 360;
        const int Height = 72;
        byte[] corner = [.. Word(180), .. Word(432)];
        byte[] size = [.. Word(Width), .. Word(Height)];
        byte[] row = [0, .. Word(0xC000 | Width), 1, 0, 0];
        byte[] runs = [.. Enumerable.Repeat(row, Height).SelectMany(bytes => bytes)];
        return
        [
            .. Segment(seconds, 0x16, [.. Composition(0, 0x80), 1, 0, 0, 0, 0, .. corner]),
            .. Segment(seconds, 0x17, [1, 0, .. corner, .. size]),
            .. Segment(seconds, 0x14, [0, 0, 1, 235, 128, 128, 255]),
            .. Segment(seconds, 0x15, [0, 0, 0, 0xC0, 0, .. Word(runs.Length + 4), .. size, .. runs]),
            .. Segment(seconds, 0x80, []),
        ];
    }

    private static byte[] Clear(double seconds) =>
        [.. Segment(seconds, 0x16, [.. Composition(1, 0), 0]), .. Segment(seconds, 0x80, [])];

    private static byte[] Composition(int number, byte state) =>
        [.. Word(720), .. Word(576), 0x10, .. Word(number), state, 0, 0];

    private static byte[] Segment(double seconds, byte type, byte[] body)
    {
        var time = (int)Math.Round(seconds * 90_000);
        return [.. "PG"u8, .. Word(time >> 16), .. Word(time), 0, 0, 0, 0, type, .. Word(body.Length), .. body];
    }

    private static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];
}
