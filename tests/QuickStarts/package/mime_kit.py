import metaffi_dotnet as dotnet

dotnet.load("MimeKit@4.18.2")
from MimeKit import BodyBuilder, MailboxAddress, MimeMessage, MimePart
from System.IO import MemoryStream

body = BodyBuilder(TextBody="See the file.")
body.Attachments.Add("data.bin", bytes(range(256)))
message = MimeMessage(Subject="Café 😀", Body=body.ToMessageBody())
message.From.Add(MailboxAddress("Zoë", "zoe@example.org"))
written = MemoryStream()
message.WriteTo(written)
written.Position = 0
parsed = MimeMessage.Load(written)
print(parsed.Subject, parsed.From)
for attachment in parsed.Attachments.Cast[MimePart]():
    content = MemoryStream()
    attachment.Content.DecodeTo(content)
    print(attachment.FileName, sum(content.ToArray()))
