using static Footlight.Audio.Tests.SoundServer;

namespace Footlight.Audio.Tests;

[Platform("Linux")]
public class PipeWireMicrophoneTests
{
    [Test]
    public void A_microphone_hears_its_device()
    {
        using var server = new PipeWireServer();
        server.Start();
        server.PlugMicrophone("desk");
        Await(() => Microphone.All.Any(microphone => microphone.Name == "desk"));
        var microphone = MicrophoneTests.Named("desk");
        using var hum = new Hum(0.25f);
        microphone.Start();
        try
        {
            MicrophoneTests.AwaitLevel(microphone, 0.25f);
        }
        finally
        {
            microphone.Stop();
        }
    }
}
