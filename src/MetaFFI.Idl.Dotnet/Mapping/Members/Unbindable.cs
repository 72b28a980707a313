using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Members;

/// <summary>Why a member cannot be called across a language boundary. These texts are part of the format.</summary>
internal static class Unbindable
{
    public const string Damaged = "damaged metadata";

    private const string RefStruct = "ref struct";
    private const int MostArguments = 127;

    public static string? ReasonForDefaultValue(DefinedType @struct) =>
        @struct.Shape.IsRefStruct ? RefStruct : @struct.Known == KnownType.Void ? "void has no values" : null;

    public static string? Reason(DefinedType owner, Member member, bool usesRefStruct, int argumentCount = 0) => member switch
    {
        MethodMember { HasArgumentList: true } => "__arglist",
        MethodMember { IsStatic: true } when member.ReadAttributes().Has(KnownAttribute.UnmanagedCallersOnly) => "UnmanagedCallersOnly",
        MethodMember { IsConstructor: true } when owner.IsAbstract => "constructor of an abstract class",
        MethodMember { IsStatic: true, IsAbstract: true } => "static abstract member",
        _ when usesRefStruct || (!member.IsStatic && owner.Shape.IsRefStruct) => RefStruct,
        _ when argumentCount > MostArguments => "more than 127 parameters or return values",
        _ => null,
    };
}
