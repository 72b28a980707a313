using MetaFFI.Idl.Dotnet.Model;
using MetaFFI.Idl.Dotnet.Output;

namespace MetaFFI.Idl.Dotnet.Cli.Reading;

/// <summary>Reads from the model what .NET declared.</summary>
internal static class Declarations
{
    extension(EntityPath path)
    {
        /// <summary>As its documentation ID has it: <c>Namespace.Outer`1.Inner</c>.</summary>
        public string TypeName => Uri.UnescapeDataString(path.Class).Replace('+', '.');

        public string Namespace => Uri.UnescapeDataString(path.Outermost[..Math.Max(0, path.Outermost.LastIndexOf('.'))]);

        /// <summary>The class of the outermost type around it, or its own.</summary>
        public string Outermost => path.Class.Split('+')[0];

        /// <summary>Null unless its class is nested.</summary>
        public string? Enclosing => path.Class.LastIndexOf('+') is var end and > 0 ? path.Class[..end] : null;

        public bool IsConstructor => path.Member == ".ctor";

        public bool IsField => path.Kind is EntityKind.FieldGetter or EntityKind.FieldSetter;
    }

    extension(IdlFunction function)
    {
        /// <summary>Its parameters without the instance. Those that are <c>out</c> are among its outputs.</summary>
        public IdlArgument[] Inputs =>
            function.Path.InstanceRequired && function.Parameters is [_, .. var rest] ? rest : function.Parameters;

        /// <summary>Its result, then its <c>out</c> and <c>ref</c> values.</summary>
        public IdlArgument[] Outputs =>
            function.Path.IsConstructor && function.ReturnValues is [_, .. var rest] ? rest : function.ReturnValues;

        public IdlArgument? Result => function.Outputs is [var first, ..] && !first.Tags.Has(Tag.ByRef) ? first : null;
    }

    extension(IdlType type)
    {
        /// <summary>As the IDL's <c>type</c> has it.</summary>
        public string Wire => JsonNames.Of(type).Value;

        /// <summary>Without what the flat layout puts in front.</summary>
        public string PlainAlias => type.Alias.Replace("global::", "", StringComparison.Ordinal);
    }

    extension(IdlModule module)
    {
        public Tags Tags => module.Summary.Value.Tags;
    }
}
