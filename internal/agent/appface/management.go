package appface

import (
	"slices"
	"time"

	"github.com/ndnlab/ndnlab/internal/base/tlv"
	"github.com/ndnlab/ndnlab/internal/core/wire"
	"github.com/ndnlab/ndnlab/node/ndn"
)

var management = ndn.Name(string(Localhost) + "\x08\x03nfd")

// Types of NFD's management protocol.
const (
	typeName       = 7
	typeResponse   = 101
	typeStatusCode = 102
	typeStatusText = 103
	typeParameters = 104
	typeFaceID     = 105
	typeCost       = 106
	typeFlags      = 108
	typeExpiration = 109
	typeOrigin     = 111
)

const childInherit = 1

// response is a command's outcome, with a code as in HTTP.
type response struct {
	code       uint64
	text       string
	parameters []byte
}

// command obeys /localhost/nfd/<module>/<verb>/<parameters>/… and returns the
// reply. Signatures are not checked: whoever may open the socket may register.
func (a *app) command(interest *wire.Packet) *wire.Packet {
	var words [3][]byte
	for i, rest := 0, []byte(interest.Name[len(management):]); i < len(words); i++ {
		_, words[i], rest, _ = tlv.Read(rest)
	}
	r := response{code: 501, text: "ndnlab supports only rib/register and rib/unregister"}
	if verb := string(words[1]); string(words[0]) == "rib" && (verb == "register" || verb == "unregister") {
		r = a.changeRoute(words[2], verb == "register")
	}
	body := tlv.Append(tlv.AppendNumberElement(nil, typeStatusCode, r.code), typeStatusText, []byte(r.text))
	if r.parameters != nil {
		body = tlv.Append(body, typeParameters, r.parameters)
	}
	reply := &wire.Packet{Header: wire.Header{Kind: wire.Data}, Name: interest.Name, Token: interest.Token}
	reply.SetContent(tlv.Append(nil, typeResponse, body))
	return reply
}

func (a *app) changeRoute(component []byte, add bool) response {
	parameters, _ := wire.Find(component, typeParameters)
	prefix, wellFormed := wire.Find(parameters, typeName)
	number := func(typ, absent uint64) uint64 {
		value, found := wire.Find(parameters, typ)
		if !found {
			return absent
		}
		n, ok := tlv.Number(value)
		wellFormed = wellFormed && ok
		return n
	}
	const forever = uint64(100 * 365 * 24 * time.Hour / time.Millisecond)
	face, flags, expiration := number(typeFaceID, 0), number(typeFlags, childInherit), number(typeExpiration, forever)
	r := &registration{Route: Route{slices.Clone(prefix), a.face}, origin: number(typeOrigin, 0), cost: number(typeCost, 0)}
	switch {
	case !wellFormed || !wire.ValidName(prefix):
		return response{code: 400, text: "malformed parameters"}
	case face != 0 && face != uint64(a.face):
		return response{code: 403, text: "an application can change only its own face's routes"}
	}

	echo := tlv.AppendNumberElement(tlv.Append(nil, typeName, prefix), typeFaceID, uint64(a.face))
	echo = tlv.AppendNumberElement(echo, typeOrigin, r.origin)
	var err error
	if add {
		echo = tlv.AppendNumberElement(tlv.AppendNumberElement(echo, typeCost, r.cost), typeFlags, flags)
		life := time.Duration(-1)
		if expiration < forever {
			echo, life = tlv.AppendNumberElement(echo, typeExpiration, expiration), time.Duration(expiration)*time.Millisecond
		}
		err = a.server.rib.register(r, life)
	} else {
		err = a.server.rib.remove(r.is)
	}
	if err != nil {
		return response{code: 500, text: err.Error()}
	}
	return response{200, "OK", echo}
}
