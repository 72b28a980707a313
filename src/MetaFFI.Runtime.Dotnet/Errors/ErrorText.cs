namespace MetaFFI.Runtime.Dotnet.Errors;

/// <summary>Words a failure for the host.</summary>
internal static class ErrorText
{
    /// <summary>Generated methods take this name, so that their frames are known as ours.</summary>
    public const string GeneratedName = "MetaFFI.Runtime.Dotnet.Generated";

    private static readonly string[] OwnFrames = ["   at MetaFFI.Runtime.Dotnet.", "   at MetaFFI.Dotnet."];

    /// <summary>The exception behind this thread's last error.</summary>
    [field: ThreadStatic]
    public static Exception? Last { get; set; }

    /// <summary>The member is named last, since the compiler may have left it no frame of its own.</summary>
    public static string Of(Exception failure, string? member = null)
    {
        if (failure is CallException)
        {
            return failure.Message;
        }

        IEnumerable<string> lines = Describe(failure).ReplaceLineEndings("\n").Split('\n').Where(line => !IsOwnFrame(line));
        return string.Join('\n', member is null ? lines : lines.Append($"   in the call of {member}"));
    }

    /// <summary>The library's frames alone.</summary>
    public static string StackOf(Exception failure) =>
        string.Join('\n', (failure.StackTrace ?? "").ReplaceLineEndings("\n").Split('\n').Where(line => !IsOwnFrame(line)));

    private static bool IsOwnFrame(string line) => Array.Exists(OwnFrames, frame => line.StartsWith(frame, StringComparison.Ordinal));

    /// <summary>An exception's text is the library's code, and may throw too.</summary>
    private static string Describe(Exception failure)
    {
        try
        {
            return failure.ToString();
        }
        catch (Exception second)
        {
            return $"{failure.GetType()}: its message cannot be read ({second.GetType()})";
        }
    }
}
