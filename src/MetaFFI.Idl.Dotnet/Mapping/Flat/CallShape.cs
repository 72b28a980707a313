using MetaFFI.Idl.Dotnet.Mapping.Members;
using MetaFFI.Idl.Dotnet.Mapping.Selection;
using MetaFFI.Idl.Dotnet.Metadata;

namespace MetaFFI.Idl.Dotnet.Mapping.Flat;

/// <summary>What a method's signature says of the function that it will be, without its names, defaults and comments.</summary>
internal readonly struct CallShape
{
    /// <summary>Null where no parameter is passed by reference, since the rows then add nothing.</summary>
    private readonly ParameterRow[]? _rows;

    /// <summary><paramref name="notes"/> gets the assemblies that its types need and that are missing.</summary>
    public CallShape(Placed<MethodMember> placed, TypeMapper types, ModuleNotes? notes)
    {
        MethodMember method = placed.Member;
        Signature = method.ReadSignature().Sound().On(placed.From?.Signature);
        IsConversion = method.IsConversion;
        _rows = Array.Exists(Signature.Parameters, type => type.Unmodified is ByRefSig) ? method.ReadParameters() : null;
        bool hasResult = Signature.ReturnType.Referent.Known != KnownType.Void;
        ParameterCount = method.IsStatic || method.IsConstructor ? 0 : 1;
        ReturnValueCount = (method.IsConstructor ? 1 : 0) + (hasResult ? 1 : 0);
        UsesRefStruct = hasResult && types.IsRefStruct(Signature.ReturnType, notes);
        for (int i = 0; i < Signature.Parameters.Length; i++)
        {
            Passing passing = ArgumentLists.Effective(PassingAt(i), Signature.Parameters[i]);
            ParameterCount += passing == Passing.Out ? 0 : 1;
            ReturnValueCount += passing is Passing.Out or Passing.Ref ? 1 : 0;
            UsesRefStruct |= types.IsRefStruct(Signature.Parameters[i], notes);
        }
    }

    public MethodSig Signature { get; }

    public bool IsConversion { get; }

    public int ParameterCount { get; }

    public int ReturnValueCount { get; }

    public bool UsesRefStruct { get; }

    /// <summary>Those at the end of the IDL's parameters, from which <c>out</c> ones are gone.</summary>
    public int CountOptional(MethodMember method)
    {
        ParameterRow[] rows = _rows ?? method.ReadParameters();
        TypeSig[] types = Signature.Parameters;
        IEnumerable<ParameterRow> passed = rows.Skip(1).Where((row, index) => row.PassingOf(types[index]) != Passing.Out);
        return passed.Reverse().TakeWhile(row => row.IsOptional).Count();
    }

    public Passing PassingAt(int index) => _rows?[index + 1].PassingOf(Signature.Parameters[index]) ?? Passing.ByValue;
}
