namespace MetaFFI.Idl.Dotnet.Text;

/// <summary>Makes untrusted text safe to show in a message or on a terminal.</summary>
internal static class DisplayText
{
    /// <summary>Controls, line separators, the byte order mark and the marks that reorder text on screen.</summary>
    public static bool IsUnsafe(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or '\uFEFF' or '\uFFFE' or '\uFFFF';

    public static string OneLine(string text) =>
        text.Any(IsUnsafe) ? string.Concat(text.Select(c => IsUnsafe(c) ? $"\\u{(int)c:X4}" : c.ToString())) : text;
}
