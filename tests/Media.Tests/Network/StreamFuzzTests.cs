using System.Text;
using System.Text.RegularExpressions;

namespace Footlight.Media.Tests;

/// <summary>Whatever a server sends, a parser gives a result or a MediaException.</summary>
public class StreamFuzzTests
{
    private const string Master = """
        #EXTM3U
        #EXT-X-DEFINE:NAME="v",VALUE="list"
        #EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="A",CHANNELS="2",URI="a.m3u8"
        #EXT-X-STREAM-INF:BANDWIDTH=100,RESOLUTION=128x32,FRAME-RATE=25.0,CODECS="avc1.64,mp4a.40.2",AUDIO="a"
        {$v}.m3u8
        """;

    private const string Playlist = """
        #EXTM3U
        #EXT-X-TARGETDURATION:2
        #EXT-X-MEDIA-SEQUENCE:7
        #EXT-X-DISCONTINUITY-SEQUENCE:3
        #EXT-X-SERVER-CONTROL:HOLD-BACK=6
        #EXT-X-MAP:URI="init.mp4",BYTERANGE="700@0"
        #EXT-X-KEY:METHOD=AES-128,URI="key",IV=0x01
        #EXT-X-PROGRAM-DATE-TIME:2020-01-01T00:00:00Z
        #EXTINF:2.0,
        #EXT-X-BYTERANGE:100@700
        a.mp4
        #EXT-X-DISCONTINUITY
        #EXTINF:1.5,
        #EXT-X-BYTERANGE:100
        b.mp4
        """;

    private const string Manifest = """
        <MPD type="dynamic" availabilityStartTime="2000-01-01T00:00:00Z" timeShiftBufferDepth="PT30S" mediaPresentationDuration="PT1M">
          <Period start="PT0S" duration="PT8.5S"><BaseURL>a/</BaseURL>
            <AdaptationSet mimeType="video/mp4" frameRate="30000/1001">
              <SegmentTemplate timescale="90000" presentationTimeOffset="9" startNumber="4" initialization="$Bandwidth$" media="$Number%05d$-$Time$">
                <SegmentTimeline><S t="9" d="180000" r="2"/><S d="90000" r="-1"/></SegmentTimeline>
              </SegmentTemplate>
              <Representation id="1" bandwidth="100" width="16" height="9"/>
            </AdaptationSet>
          </Period>
          <Period><AdaptationSet contentType="video"><Representation bandwidth="7">
            <SegmentList duration="2"><Initialization range="0-9"/><SegmentURL mediaRange="10-20"/></SegmentList>
          </Representation></AdaptationSet></Period>
        </MPD>
        """;

    private static readonly string[] Numbers =
    [
        "0",
        "-1",
        "1e308",
        "NaN",
        "0.0000001",
        "604800",
        "2147483648",
        "99999999999999",
        "2305843009213693950",
        "9223372036854775807",
        "",
    ];

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Mutate(byte[] original, Random random)
    {
        var text = Encoding.Latin1.GetString(original);
        for (var edits = random.Next(1, 4); edits > 0 && text != ""; edits--)
        {
            var at = random.Next(text.Length);
            var length = random.Next(Math.Min(40, text.Length - at) + 1);
            var number = Regex.Match(text[at..], "[0-9]+");
            text = random.Next(6) switch
            {
                0 => text.Remove(at, length),
                1 => text.Insert(random.Next(text.Length), text.Substring(at, length)),
                2 => text.Remove(at, 1).Insert(at, $"{(char)random.Next(256)}"),
                _ => text.Remove(at + number.Index, number.Length)
                    .Insert(at + number.Index, Numbers[random.Next(Numbers.Length)]),
            };
        }
        return Encoding.Latin1.GetBytes(text);
    }

    private static void Try(byte[] original, Action<byte[]> parse)
    {
        parse(original);
        var random = new Random(1);
        for (var i = 0; i < Fuzz.Iterations(1500); i++)
        {
            var bytes = Mutate(original, random);
            try
            {
                parse(bytes);
            }
            catch (Exception e) when (e is not MediaException)
            {
                Assert.Fail($"{e}\n{Encoding.Latin1.GetString(bytes)}");
            }
            catch (MediaException e)
            {
                Assert.That(e.Reason, Is.Not.EqualTo(MediaFailureReason.Unexpected));
            }
        }
    }

    // With no address, nothing that it names can be loaded.
    private static Presentation Parse(byte[] bytes, bool isDash)
    {
        var nothing = new StreamLocation("It", () => new MemoryStream([0]), IsOwned: true);
        using var input = new MediaInput(nothing, NetworkOptions.Default with { Time = new RigTime() }, default);
        var loader = new ResourceLoader(input);
        return isDash
            ? DashPresentation.Parse(bytes, new Uri("http://127.0.0.1:1/"), loader, _ => true)
            : HlsPresentation.Parse(bytes, null, loader);
    }

    private static void Walk(Rendition rendition)
    {
        rendition.Refresh();
        var window = rendition.Window!;
        window.AsOf(new RigTime());
        var position = window.Start;
        for (var i = 0; i < 20 && rendition.Find(position) is { } segment; i++)
        {
            Assert.That(segment.End + Segment.Margin, Is.GreaterThan(position), "Reading must move on.");
            position = segment.End + Segment.Margin;
        }
    }

    [Test]
    public void Master_playlists() => Try(Utf8(Master), bytes => Parse(bytes, isDash: false));

    [Test]
    public void Media_playlists() => Try(Utf8(Playlist), bytes =>
        {
            var rendition = (HlsRendition)Parse(Utf8(Playlist), isDash: false).Variants[0].Main;
            rendition.Accept(new HlsReader(WholeFile.ToText(bytes), null, "It"));
            Walk(rendition);
        });

    [Test]
    public void DASH_manifests([Values("static", "dynamic")] string type) =>
        Try(Utf8(Manifest.Replace("dynamic", type)), bytes => Walk(Parse(bytes, isDash: true).Variants[0].Main));

    [TestCase("a.mp4", "-c:v libx264 -movflags dash+frag_keyframe+global_sidx")]
    [TestCase("a.webm", "-c:v libvpx -dash 1")]
    public void File_indexes(string name, string options)
    {
        var file = File.ReadAllBytes(Clips.Make(name, $"{Clips.Numbered(2)} -g 10 {options}"));
        var start =
            name == "a.mp4"
                ? file.AsSpan().IndexOf("sidx"u8) - 4
                : file.AsSpan().LastIndexOf((byte[])[0x1C, 0x53, 0xBB, 0x6B]);
        SegmentIndex Read(byte[] index) =>
            FileIndex.Read(
                new Resource(null, name, new ByteRange(start, file.Length)),
                index,
                file[..600],
                TimeSpan.Zero,
                new ManifestErrors("It", "file")
            );
        var original = file[start..Math.Min(file.Length, start + 200)];
        Assert.That(Read(original).Find(TimeSpan.FromSeconds(0.5))!.Start.TotalSeconds, Is.EqualTo(0.4).Within(0.081));
        Try(original, bytes => Read(bytes).Find(TimeSpan.FromSeconds(1)));
    }

    [Test]
    public void Subtitle_segments()
    {
        const string WebVtt =
            "WEBVTT\nX-TIMESTAMP-MAP=MPEGTS:900000,LOCAL:00:00:01.000\n\n1\n00:01.000 --> 01:00:02.500 line:0\nA\n";
        const string Ttml =
            "<tt frameRate='25' tickRate='10'><body begin='1s'><div dur='90t'><p begin='0:00:01:05' end='2m'>A<br/>B</p></div></body></tt>";
        byte[] sample = [0, 0, 0, 27, .. "vttc"u8, 0, 0, 0, 9, .. "sttgx"u8, 0, 0, 0, 10, .. "paylHi"u8];
        Assert.That(
            WebVttSegment.ParseSample(sample, default, default),
            Is.EqualTo([new TimedText(default, default, "Hi", "x")])
        );
        Try(Utf8(WebVtt), bytes => WebVttSegment.Parse(WholeFile.ToText(bytes)));
        Try(Utf8(Ttml), bytes => _ = new TtmlDocument(bytes, TimeSpan.Zero, "It"));
        Try(sample, bytes => _ = WebVttSegment.ParseSample(bytes, default, default).ToList());
    }

    [Test]
    public void Tags_titles_lists_and_pictures()
    {
        Try(Utf8("ID3\u0004\0\0\0\0\0\u0035com.apple.streaming.transportStreamTimestamp\012345678ab"), bytes =>
            PackedAudio.Split(bytes)
        );
        Try(Utf8("[playlist]\nFile1=a\nFile2=b"), bytes => AddressList.Parse(WholeFile.ToText(bytes)));
        Try(File.ReadAllBytes(Clips.Make("a.jpg", $"{Clips.Numbered(1)} -frames 1")), bytes =>
            new JpegScanner(new MemoryStream(bytes), "It").Read()
        );
        Try(Utf8($"abcd\u0001StreamTitle='a';efgh\0{new string('x', 4096)}"), bytes =>
        {
            var metadata = new IcyMetadata(4, _ => { });
            using var body = new MemoryStream([.. bytes, .. new byte[4096]]);
            for (var i = 0; i < 2; i++)
                metadata.ReadAsync(body, new byte[16], default).AsTask().Wait();
        });
    }

    [TestCase(false, "#EXTM3U\n", "#EXTINF:1,\na\n", HlsMediaPlaylist.MaxSegments, "", "200,000 segments")]
    [TestCase(false, "#EXTM3U\n", "#EXT-X-STREAM-INF:\na\n", HlsPresentation.MaxVariants, "", "512 variants")]
    [TestCase(false, "#EXTM3U\n", "a", HlsReader.MaxLineLength, "", "characters in a line")]
    [TestCase(true, "<MPD>", "<Period/>", Mpd.MaxPeriods, "</MPD>", "2,000 periods")]
    [TestCase(true, "<MPD>", "<a/>", MpdXml.MaxElements, "</MPD>", "500,000 elements")]
    [TestCase(true, "<MPD>", "<a>", MpdXml.MaxDepth, "", "32 levels")]
    public void What_is_past_a_limit_is_refused(
        bool isDash,
        string head,
        string item,
        int limit,
        string tail,
        string words
    )
    {
        var bytes = Utf8(head + string.Concat(Enumerable.Repeat(item, limit + 1)) + tail);
        var failure = Assert.Throws<MediaException>(() => Parse(bytes, isDash))!;
        Assert.That(
            (failure.Reason, failure.Message.Contains(words)),
            Is.EqualTo((MediaFailureReason.LimitExceeded, true)),
            failure.Message
        );
    }
}
