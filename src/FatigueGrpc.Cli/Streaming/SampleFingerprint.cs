namespace FatigueGrpc.Cli.Streaming;

/// <summary>Recognises a channel by its first samples, even if the file has since lost its end.</summary>
/// <param name="Rest">How many samples the channel stays at its first value. A rig at rest looks the same in every file.</param>
/// <param name="Checksums">Of the 8, 16, 32 and up to 1,024 samples after those.</param>
internal sealed record SampleFingerprint(long Rest, uint[] Checksums)
{
    /// <summary>The longest stretch that both have is left out, since a lost end may reach into it.</summary>
    public bool Matches(SampleFingerprint? other) => Rest == other?.Rest
        && Math.Min(Checksums.Length, other.Checksums.Length) is > 0 and var common
        && Checksums[Math.Max(0, common - 2)] == other.Checksums[Math.Max(0, common - 2)];

    /// <summary>Takes a channel's samples from its start.</summary>
    public sealed class Builder
    {
        private const int Shortest = 8;
        private const int Longest = 1024;

        private readonly List<uint> checksums = [];
        private double? first;
        private long rest;
        private LoadMark mark;

        public SampleFingerprint Result => new(rest, [.. checksums]);

        public void Add(ReadOnlyMemory<double> samples)
        {
            if (mark.Position == 0 && !samples.IsEmpty)
            {
                var resting = samples.Span.IndexOfAnyExcept(first ??= samples.Span[0]) is >= 0 and var change ? change : samples.Length;
                rest += resting;
                samples = samples[resting..];
            }

            while (!samples.IsEmpty && mark.Position < Longest)
            {
                var length = Shortest << checksums.Count;
                var (piece, others) = new LoadPiece(samples).Split(length - mark.Position);
                (mark, samples) = (mark.After(piece), others.Samples);
                if (mark.Position == length)
                {
                    checksums.Add(mark.Crc32);
                }
            }
        }
    }
}
