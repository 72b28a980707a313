namespace MetaFFI.Runtime.Dotnet.Members;

/// <summary>Finds what a misspelt name may have meant.</summary>
internal static class Likeness
{
    private const int MostSuggestions = 3;

    /// <summary>A name this long was not mistyped, and comparing takes time in proportion to it.</summary>
    private const int MostCharacters = 200;

    public static string[] Nearest(string name, IEnumerable<string> known) => Nearest(name, known, each => each);

    public static string[] Nearest(string name, IEnumerable<string> known, Func<string, string> comparedPart) =>
        [.. known.Distinct().OrderBy(each => Distance(name, comparedPart(each))).ThenBy(each => each.Length).Take(MostSuggestions)];

    /// <summary>Levenshtein's distance, ignoring case.</summary>
    private static int Distance(string typed, string known)
    {
        int[] row = [.. Enumerable.Range(0, Math.Min(typed.Length, MostCharacters) + 1)];
        foreach (char letter in known)
        {
            int diagonal = row[0]++;
            for (int i = 1; i < row.Length; i++)
            {
                int substitution = diagonal + (char.ToUpperInvariant(typed[i - 1]) == char.ToUpperInvariant(letter) ? 0 : 1);
                diagonal = row[i];
                row[i] = Math.Min(substitution, Math.Min(row[i], row[i - 1]) + 1);
            }
        }

        return row[^1];
    }
}
