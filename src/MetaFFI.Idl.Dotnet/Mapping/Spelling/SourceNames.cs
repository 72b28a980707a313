using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

internal static class SourceNames
{
    public static IdlSource Describe(string name, string extension, string fullPath)
    {
        (name, extension) = name.Length > 0 ? (name, extension) : (extension.Length > 0 ? extension : "_", "");
        string guestLibrary = string.Concat(name.Select(c => EntityPaths.CanHold(c) ? c : '_')) + "_MetaFFIGuest";
        return new IdlSource(AsText(name), AsText(extension), fullPath, guestLibrary);
    }

    /// <summary>
    /// Generators put the file's name into a comment on a stub's second line, where Java would act on a backslash and
    /// Python on "coding:". The CLI finds it by its closing quote.
    /// </summary>
    private static string AsText(string name) => string.Concat(name.Select(c => c is '"' or '\\' || DisplayText.IsUnsafe(c) ? '_' : c))
        .Replace("coding:", "coding_", StringComparison.Ordinal).Replace("coding=", "coding_", StringComparison.Ordinal);
}
