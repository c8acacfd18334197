"""An authority that makes certificates for a test, faulty ones too."""

import datetime
import itertools

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

DAY = datetime.timedelta(days=1)


def named(text):
    return x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, text)])


class Authority:
    """`path` is the file of its own certificate."""

    def __init__(self, directory, name):
        self.directory, self.name, self.serials = directory, name, itertools.count(1)
        self.key = ec.generate_private_key(ec.SECP256R1())
        self.path, _ = self.sign(name, self.key, x509.BasicConstraints(ca=True, path_length=None), days_left=1)

    def issue(self, host="localhost", days_left=1):
        """The files of a new certificate and of its key."""
        key = ec.generate_private_key(ec.SECP256R1())
        return self.sign(host, key, x509.SubjectAlternativeName([x509.DNSName(host)]), days_left)

    def sign(self, subject, key, extension, days_left):
        now, serial = datetime.datetime.utcnow(), next(self.serials)
        builder = x509.CertificateBuilder(
            named(self.name), named(subject), key.public_key(), serial, now - 9 * DAY, now + days_left * DAY
        )
        certificate = builder.add_extension(extension, critical=False).sign(self.key, hashes.SHA256())
        pem, form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8
        paths = self.directory / f"{self.name}{serial}.pem", self.directory / f"{self.name}{serial}.key"
        paths[0].write_bytes(certificate.public_bytes(pem))
        paths[1].write_bytes(key.private_bytes(pem, form, serialization.NoEncryption()))
        return paths
