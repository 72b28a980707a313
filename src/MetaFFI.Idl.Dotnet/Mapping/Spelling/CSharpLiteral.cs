using System.Globalization;
using System.Text;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

/// <summary>Writes a constant as C# does, without a type suffix, and exactly.</summary>
internal static class CSharpLiteral
{
    public static string? Of(ConstantValue? constant, TypeSig type) => constant is null ? null : constant.Value switch
    {
        null => type.Referent is TypeParameterSig or NamedSig { IsValueType: true, Known: not KnownType.Nullable } ? "default" : "null",
        bool flag => flag ? "true" : "false",
        char c => Quote([c], '\''),
        string text => Quote(text, '"'),
        float number => Real(number, "float") ?? number.ToString(CultureInfo.InvariantCulture),
        double number => Real(number, "double") ?? number.ToString(CultureInfo.InvariantCulture),
        DateTime date when date.Ticks % TimeSpan.TicksPerSecond == 0 =>
            $"new System.DateTime({date.Year}, {date.Month}, {date.Day}, {date.Hour}, {date.Minute}, {date.Second})",
        DateTime date => $"new System.DateTime({date.Ticks})",
        var number => Convert.ToString(number, CultureInfo.InvariantCulture),
    };

    private static string? Real(double number, string keyword) => number switch
    {
        double.NaN => keyword + ".NaN",
        double.PositiveInfinity => keyword + ".PositiveInfinity",
        double.NegativeInfinity => keyword + ".NegativeInfinity",
        0 when double.IsNegative(number) => "-0.0",
        _ => null,
    };

    private static string Quote(ReadOnlySpan<char> text, char quote)
    {
        var literal = new StringBuilder().Append(quote);
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            _ = c switch
            {
                '\0' => literal.Append("\\0"),
                '\t' => literal.Append("\\t"),
                '\n' => literal.Append("\\n"),
                '\r' => literal.Append("\\r"),
                _ when c == quote || c == '\\' => literal.Append('\\').Append(c),
                _ when i + 1 < text.Length && char.IsSurrogatePair(c, text[i + 1]) => literal.Append(c).Append(text[++i]),
                _ when char.IsSurrogate(c) || DisplayText.IsUnsafe(c) => literal.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}"),
                _ => literal.Append(c),
            };
        }

        return literal.Append(quote).ToString();
    }
}
