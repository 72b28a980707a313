namespace MetaFFI.Idl.Dotnet.Bounds;

/// <summary>One of the <see cref="Limits"/> was passed. Whoever knows the file adds its name.</summary>
internal sealed class LimitExceededException(string message) : Exception(message)
{
    public static LimitExceededException For(string what, long limit, string unit) =>
        new(FormattableString.Invariant($"{what} exceeds the limit of {limit:N0} {unit}"));

    /// <summary>A cycle shows as a chain without end, so one check covers both.</summary>
    public static LimitExceededException ForChain(string what, int limit) =>
        new(FormattableString.Invariant($"{what} exceeds the limit of {limit} levels, or forms a cycle"));
}
