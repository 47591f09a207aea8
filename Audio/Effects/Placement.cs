using System.Numerics;

namespace Footlight.Audio;

/// <summary>What a place in a 3D scene does to a sound.</summary>
/// <param name="Gain">Falls with the inverse of the distance, beyond the distance scale.</param>
/// <param name="Pan">How far to the listener's right the sound is.</param>
/// <param name="Doppler">Multiplies the frequency.</param>
internal readonly record struct Placement(float Gain, float Pan, double Doppler)
{
    private const double LowestDoppler = 0.25;
    private const double HighestDoppler = 4;

    public static Placement Of(AudioListener listener, AudioEmitter emitter, float distanceScale, float dopplerScale, float speedOfSound)
    {
        var offset = emitter.Position - listener.Position;
        var right = Vector3.Normalize(Vector3.Cross(listener.Forward, listener.Up));
        float distance = offset.Length();
        if (!float.IsFinite(distance + listener.Velocity.Length() + emitter.Velocity.Length()))
            throw new ArgumentException("The positions and velocities of the listener and the emitter must be finite numbers.");
        if (!float.IsFinite(right.Length()))
            throw new ArgumentException("Forward and Up must be two different directions.", nameof(listener));
        if (distance == 0)
            return new Placement(1, 0, 1);

        var direction = offset / distance;
        double scale = (double)dopplerScale * emitter.DopplerScale;
        double heard = speedOfSound + scale * Vector3.Dot(listener.Velocity, direction);
        double sent = speedOfSound + scale * Vector3.Dot(emitter.Velocity, direction);
        return new Placement(
            Math.Min(1, distanceScale / distance),
            Math.Clamp(Vector3.Dot(direction, right), -1, 1),
            sent <= 0 ? HighestDoppler : Math.Clamp(heard / sent, LowestDoppler, HighestDoppler));
    }
}
