namespace Footlight.Audio;

/// <summary>One hop of output, which fades from one part of the input into another.</summary>
/// <param name="Outgoing">The input position where the last hop's sound continues.</param>
/// <param name="Incoming">The input position that takes over.</param>
/// <param name="Frames">The length of the fade.</param>
/// <param name="IsUnwinding">Whether the tempo is 1, so that the sound should return to the plain input.</param>
internal readonly record struct Join(double Outgoing, double Incoming, int Frames, bool IsUnwinding);
