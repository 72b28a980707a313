namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>
/// What the target languages and MetaFFI's generators keep for themselves. Changing a list renames things in users' stubs.
/// </summary>
internal static class ReservedWords
{
    private const string Python = "False None True __debug__ and as assert async await break class continue def del elif else except "
        + "finally for from global if import in is lambda nonlocal not or pass raise return try while with yield";

    private const string Java = "_ abstract assert boolean break byte case catch char class const continue default do double else enum "
        + "extends false final finally float for goto if implements import instanceof int interface long native new null package private "
        + "protected public return short static strictfp super switch synchronized this throw throws transient true try var void "
        + "volatile while yield";

    private const string Go = "break case chan const continue default defer else fallthrough for func go goto if import interface map "
        + "package range return select struct switch type var";

    /// <summary>Those of C++ that the other languages lack.</summary>
    private const string Cpp = "alignas alignof and_eq asm auto bitand bitor char8_t char16_t char32_t co_await co_return co_yield compl "
        + "concept const_cast consteval constexpr constinit decltype delete dynamic_cast explicit export extern friend inline mutable "
        + "namespace noexcept not_eq nullptr operator or_eq register reinterpret_cast requires signed sizeof static_assert static_cast "
        + "template thread_local typedef typeid typename union unsigned using virtual wchar_t xor xor_eq";

    private const string UsedByPythonStubs = "self result bind_module_to_code metaffi_types sdk_path";

    private const string UsedByGoStubs =
        "asInterface bool err error float32 float64 fmt int16 int32 int64 int8 nil res string uint16 uint32 uint64 uint8 zero";

    /// <summary>Go's stubs import these into their own scope.</summary>
    private const string ImportedByGoStubs =
        "GO_RUNTIME_ID GoCallable_NoParamsNoRet GoCallable_NoParamsRet GoCallable_ParamsNoRet GoCallable_ParamsRet";

    private static readonly HashSet<string> Keywords = [.. $"{Python} {Java} {Go} {Cpp}".Split(' ')];
    private static readonly HashSet<string> Used = [.. $"{UsedByPythonStubs} {UsedByGoStubs}".Split(' ')];
    private static readonly HashSet<string> Imported = new(ImportedByGoStubs.Split(' '), StringComparer.OrdinalIgnoreCase);

    private static readonly int LongestWord = Keywords.Concat(Used).Max(word => word.Length);

    public static bool IsKeyword(string name) => Keywords.Contains(name);

    public static bool Contains(string name) =>
        (name is ['G' or 'g', 'O' or 'o', _, _, _, ..] && Imported.Contains(name))
        || (name.Length <= LongestWord && (Keywords.Contains(name) || Used.Contains(name)));

    /// <summary>Java forbids packages under <c>java</c>, and Go gives <c>main</c> and <c>init</c> a meaning.</summary>
    public static bool IsPackageRoot(string name) => name is "java" or "javax" or "main" or "init";

    /// <summary>
    /// Generators make <c>f_caller</c>, <c>fCaller</c>, <c>g_getter_caller</c>, <c>g_Setter</c> and <c>f_overload1</c> from our names.
    /// </summary>
    public static bool EndsLikeAGeneratedName(ReadOnlySpan<char> name)
    {
        if (name is not [.., 'r' or 'R' or (>= '0' and <= '9')])
        {
            return false;
        }

        ReadOnlySpan<char> withoutNumber = name.TrimEnd("0123456789");
        return name.EndsWith("caller", StringComparison.OrdinalIgnoreCase)
            || name.EndsWith("getter", StringComparison.OrdinalIgnoreCase)
            || name.EndsWith("setter", StringComparison.OrdinalIgnoreCase)
            || (withoutNumber.Length < name.Length && withoutNumber.EndsWith("_overload", StringComparison.OrdinalIgnoreCase));
    }
}
