using System.Reflection;

namespace Footlight.Media.Tests;

public class FFmpegTests
{
    private const string Headers = """
        #include <stddef.h>
        #include <stdio.h>
        #include <libavcodec/avcodec.h>
        #include <libavformat/avformat.h>
        #include <libavutil/pixdesc.h>
        #include <libswscale/swscale.h>
        """;

    [OneTimeSetUp]
    public void Load() => FFmpegRuntime.Load();

    [Test]
    [Platform(Exclude = "Win", Reason = "Needs a C compiler.")]
    [Category("Compiler")]
    public void Every_offset_in_the_table_is_what_the_compiler_gives()
    {
        var fields = typeof(Field)
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(f => f.GetValue(null))
            .OfType<Field>()
            .Where(f => f.Exists)
            .ToList();
        var compiled = Compile(fields.Select(f => $"offsetof({f.Name.Replace('.', ',')})"));
        Assert.That(fields.Select(f => (f.Name, (long)f.Offset)), Is.EqualTo(fields.Select(f => f.Name).Zip(compiled)));
        Assert.That(fields, Has.Count.GreaterThan(70));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "Needs a C compiler.")]
    [Category("Compiler")]
    public void Every_constant_is_what_the_headers_give()
    {
        var constants = typeof(AvConstant)
            .GetFields()
            .Where(f => f.Name != nameof(AvConstant.FrameIsInterlaced) || !Field.FrameInterlaced.Exists)
            .ToList();
        var compiled = Compile(constants.Select(f => ConstantNames.InC[f.Name]));
        Assert.That(
            constants.Select(f => (f.Name, Convert.ToInt64(f.GetValue(null), null))),
            Is.EqualTo(constants.Select(f => f.Name).Zip(compiled))
        );
    }

    [Test]
    public void The_log_goes_to_the_hook_and_a_handler_that_throws_harms_nothing()
    {
        List<string> lines = [];
        void OnLogged(object? sender, FFmpegLogEventArgs e)
        {
            lock (lines)
                lines.Add($"{e.Level} {e.Message}");
            throw new InvalidOperationException();
        }
        FFmpegRuntime.Logged += OnLogged;
        Assert.That(
            () => MediaFile.Probe(new MemoryStream(File.ReadAllBytes(Clips.Standard)[..3000])),
            Throws.InstanceOf<MediaException>()
        );
        FFmpegRuntime.Logged -= OnLogged;
        lock (lines)
            Assert.That(lines, Has.Some.Match("^Error .*moov atom not found$"));
    }

    [Test]
    public void Naming_another_folder_after_loading_is_refused() =>
        Assert.That(() => FFmpegRuntime.Load(Path.GetTempPath()), Throws.InvalidOperationException);

    private static IEnumerable<long> Compile(IEnumerable<string> expressions)
    {
        using var folder = new TempFolder();
        File.WriteAllText(
            folder.File("check.c"),
            $"{Headers}\nint main(void) {{ "
                + $"{string.Concat(expressions.Select(e => $"printf(\"%lld \", (long long)({e}));"))} }}"
        );
        Tool.Run("gcc", "-w", "-o", folder.File("check"), folder.File("check.c"));
        return [.. Tool.Run(folder.File("check")).Output.Trim().Split(' ').Select(long.Parse)];
    }
}
