namespace Footlight.Fixtures;

/// <summary>The throwaway X server, session bus and sound server of scripts/desktop.sh.</summary>
internal static class Desktop
{
    /// <summary>Skips the test anywhere else, so that it never takes over a person's own screen or speakers.</summary>
    public static void Require()
    {
        if (Environment.GetEnvironmentVariable("FOOTLIGHT_TEST_DESKTOP") is null)
            Assert.Ignore("Needs the desktop of scripts/desktop.sh, which ./test.sh starts.");
    }
}
