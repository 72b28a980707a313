// The typed steps of python/newtonsoft.py, for stubs generated with the name Json.
#include <iostream>

#include "Json_MetaFFIHost.hpp"

using namespace Newtonsoft_Json_Linq_host;

int main() {
    bind("Newtonsoft.Json@13.0.3", "dotnet");
    auto order = JObject_Parse_string(R"({"id": 7, "buyer": "Zoë 😀"})");
    std::cout << JToken_op_Explicit_JToken_to_int(JObject_get_Item_string(order, "id")) << '\n';
    std::cout << JToken_op_Explicit_JToken_to_string(JObject_get_Item_string(order, "buyer")) << '\n';
}
