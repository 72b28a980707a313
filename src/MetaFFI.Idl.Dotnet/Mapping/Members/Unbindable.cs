using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>Why a member cannot be called across a language boundary. These texts are part of the format.</summary>
internal static class Unbindable
{
    public const string Damaged = "damaged metadata";

    public const string Protected = "protected";
    public const string AbstractClass = "constructor of an abstract class";
    public const string StaticAbstract = "static abstract member";
    private const string RefStruct = "ref struct";
    public const int MostArguments = 127;

    public static string? ReasonForDefaultValue(DefinedType @struct) =>
        @struct.Shape.IsRefStruct ? RefStruct
        : @struct.Known == KnownType.Void ? "void has no values"
        : IsProtected(@struct) ? Protected
        : null;

    public static string? Reason(DefinedType owner, Member member, bool usesRefStruct, int argumentCount = 0) => member switch
    {
        MethodMember { HasArgumentList: true } => "__arglist",
        MethodMember { IsStatic: true } when member.ReadAttributes().Has(KnownAttribute.UnmanagedCallersOnly) => "UnmanagedCallersOnly",
        MethodMember { IsConstructor: true } when owner.IsAbstract => AbstractClass,
        MethodMember { IsStatic: true, IsAbstract: true } => StaticAbstract,
        _ when usesRefStruct || (!member.IsStatic && owner.Shape.IsRefStruct) => RefStruct,
        _ when argumentCount > MostArguments => "more than 127 parameters or return values",
        _ when member.IsProtected || IsProtected(owner) => Protected,
        _ => null,
    };

    private static bool IsProtected(DefinedType type) => type.Enclosing is not null && !type.IsVisible;
}
