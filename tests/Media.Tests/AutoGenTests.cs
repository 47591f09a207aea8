using System.Globalization;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FFmpeg.AutoGen.Abstractions;

namespace Footlight.Media.Tests;

/// <summary>
/// Holds our bindings to FFmpeg.AutoGen's, which are generated from FFmpeg 9's headers. That needs no C compiler.
/// </summary>
public class AutoGenTests
{
    private const BindingFlags Statics = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static;
    private static readonly FFmpegRelease Release = new(9);
    private static readonly Type[] Types = typeof(ffmpeg).Assembly.GetExportedTypes();

    [Test]
    public void AutoGen_describes_the_release_that_we_compare() =>
        Assert.That(Release.VersionOf(LibAv.Codec), Is.EqualTo(ffmpeg.LIBAVCODEC_VERSION_MAJOR));

    [Test]
    public void Every_offset_agrees()
    {
        var fields = typeof(Field)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetFields(Statics))
            .Where(member => member.FieldType == typeof(Field))
            .Select(member => (Field)member.GetValue(null)!)
            .ToList();
        Assert.That(
            fields.Select(field => (field.Name, field.OffsetIn(Release))),
            Is.EqualTo(fields.Select(field => (field.Name, OffsetOf(field.Name))))
        );
        Assert.That(fields, Has.Count.GreaterThan(70));
    }

    [Test]
    public void Every_constant_that_AutoGen_has_agrees()
    {
        var theirs = typeof(AvConstant).GetFields().ToLookup(constant => ValueOf(ConstantNames.InC[constant.Name]));
        foreach (var constants in theirs.Where(group => group.Key is not null))
        {
            foreach (var constant in constants)
                Assert.That(AsLong(constant.GetValue(null)), Is.EqualTo(constants.Key), constant.Name);
        }
        // Those are the system's own numbers.
        Assert.That(theirs[null].Select(constant => ConstantNames.InC[constant.Name]), Has.All.StartWith("AVERROR(E"));
    }

    [Test]
    public void Every_signature_agrees()
    {
        string[] libraries = [LibAv.Util, LibAv.Codec, LibAv.Format, LibAv.Filter, LibAv.Scale, LibAv.Resample];
        var imports = typeof(LibAv)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetMethods(Statics))
            .Where(method => libraries.Contains(method.GetCustomAttribute<LibraryImportAttribute>()?.LibraryName));
        List<string> absent = [];
        foreach (var ours in imports)
        {
            var name = ours.GetCustomAttribute<LibraryImportAttribute>()!.EntryPoint ?? ours.Name;
            if (typeof(ffmpeg).GetMethod(name) is { } theirs)
                Assert.That(Signature(ours), Is.EqualTo(Signature(theirs)), name);
            else
                absent.Add(name);
        }
        // We call it only before FFmpeg 7.
        Assert.That(absent, Is.SubsetOf(["av_stream_get_side_data"]));
        Assert.That(imports.Count(), Is.GreaterThan(70));
    }

    private static long AsLong(object? value) => Convert.ToInt64(value, CultureInfo.InvariantCulture);

    private static Type Named(string name) => Types.Single(type => type.Name == name);

    private static int SizeOf(Type type) => RuntimeHelpers.SizeOf(type.TypeHandle);

    // Marshal.OffsetOf refuses the structures that hold arrays of pointers.
    private static int OffsetOf(string name)
    {
        var parts = name.Split('.');
        if (Named(parts[0]).GetField(parts[1]) is not { } field)
            return Field.Absent;
        var method = new DynamicMethod(name, typeof(nint), [typeof(nint)]);
        var code = method.GetILGenerator();
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldflda, field);
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Sub);
        code.Emit(OpCodes.Ret);
        var structure = new byte[SizeOf(field.DeclaringType!)];
        return (int)method.CreateDelegate<Func<nint, nint>>()(Marshal.UnsafeAddrOfPinnedArrayElement(structure, 0));
    }

    private static long? ValueOf(string name)
    {
        if (name.StartsWith("sizeof(", StringComparison.Ordinal))
            return SizeOf(Named(name["sizeof(".Length..^1]));
        var member = Types.Select(type => type.GetField(name, Statics)).FirstOrDefault(found => found is not null);
        return member is null ? null : AsLong(member.GetValue(null));
    }

    private static string Signature(MethodInfo method)
    {
        var parameters = method.GetParameters().Select(parameter => HowPassed(parameter.ParameterType));
        return $"{HowPassed(method.ReturnType)}({string.Join(", ", parameters)})";
    }

    /// <summary>What a calling convention sees of a type.</summary>
    private static string HowPassed(Type type)
    {
        if (type == typeof(void) || type == typeof(float) || type == typeof(double))
            return type.Name;
        return type.IsValueType ? $"{SizeOf(type)} bytes" : $"{nint.Size} bytes";
    }
}
