-- Wireshark dissector for version 1 of cabwatch's PVS wire format (docs/link.md).
--
--   tshark -X lua_script:link/pvs.lua -r FILE.pcap
--
-- It knows frames by their shape, on any UDP or TCP port. It holds no key, so on an open network
-- it shows the handshake in full and the rest as far as APL.

local pvs = Proto("pvs", "Protocollo Vitale Standard (cabwatch)")

local VERSION, SUFFIX = 1, 0x5056
local ALE_HEADER, ALE_TRAILER, APL_HEADER, MAC, SL_HEADER, CRC = 12, 13, 16, 16, 17, 8

local types = { [1] = "AU1", [2] = "AU2", [3] = "AU3", [5] = "DT", [8] = "DI", [9] = "AR", [15] = "RJ" }
local causes = {
  [0] = "released", "no fresh message", "no answer", "the same node called again",
  "a message failed the acceptance checks", "control-flow violation", "the stored message was damaged",
}

local fields = {}

-- field declares a field of a fixed size; kind is the name of a ProtoField constructor.
local function field(kind, size, name, label, ...)
  local declared = ProtoField[kind]("pvs." .. name, label, ...)
  fields[#fields + 1] = declared
  return { declared = declared, size = size }
end

local name = field("string", 0, "name", "Frame")
local ale_header = {
  field("uint16", 2, "ale.length", "Length"),
  field("uint8", 1, "ale.version", "Version"),
  field("uint8", 1, "ale.kind", "Kind of network", base.DEC, { [0] = "closed", "open" }),
  field("uint32", 4, "ale.source", "Source"),
  field("uint32", 4, "ale.destination", "Destination"),
}
local ale_trailer = {
  field("uint64", 8, "ale.sequence", "Sequence number"),
  field("uint8", 1, "ale.network", "Network", base.HEX, { [0xA] = "A", [0xB] = "B" }),
  field("uint16", 2, "ale.checksum", "Checksum", base.HEX),
  field("uint16", 2, "ale.suffix", "Suffix", base.HEX),
}
local apl_header = {
  field("uint64", 8, "apl.connection", "Connection", base.HEX),
  field("uint64", 8, "apl.position", "Position in the key stream"),
}
local ciphertext = field("bytes", 0, "apl.ciphertext", "Cipher text")
local mac = field("bytes", MAC, "apl.mac", "MAC")
local sl_header = {
  field("uint8", 1, "sl.type", "Type", base.DEC, types),
  field("uint32", 4, "sl.source", "Source"),
  field("uint32", 4, "sl.destination", "Destination"),
  field("uint64", 8, "sl.connection", "Connection", base.HEX),
}
local greeting = {
  field("bytes", 16, "sl.initiator_nonce", "Initiator's nonce"),
  field("bytes", 16, "sl.responder_nonce", "Responder's nonce"),
  field("uint32", 4, "sl.cycle_ns", "Sender's cycle (ns)"),
}
local cause = field("uint8", 1, "sl.cause", "Cause", base.DEC, causes)
local stranger = field("uint8", 1, "sl.unknown_node", "Unknown node")
local crc = field("uint64", CRC, "sl.crc", "CRC-64", base.HEX)
local crc_status = field("string", 0, "sl.crc_status", "CRC status")
local sai_header = {
  field("uint32", 4, "sai.sequence", "Sequence number"),
  field("uint32", 4, "sai.cycle", "Execution cycle"),
  field("uint32", 4, "sai.offset_ns", "Time into the cycle (ns)"),
  field("uint32", 4, "sai.echo_cycle", "Echoed cycle"),
  field("uint32", 4, "sai.echo_offset_ns", "Echoed time into it (ns)"),
  field("uint32", 4, "sai.held_ns", "Echo held for (ns)"),
}
local sai_codes = {
  field("uint32", 4, "sai.sequence_code", "Coded sequence number", base.HEX),
  field("uint32", 4, "sai.cycle_code", "Coded execution cycle", base.HEX),
}
local payload = field("bytes", 0, "payload", "Payload")
pvs.fields = fields

local crc_table = {}
for byte = 0, 255 do
  local value = UInt64(byte)
  for _ = 1, 8 do
    local odd = value:lower() % 2 == 1
    value = value:rshift(1)
    if odd then value = value:bxor(UInt64.fromhex("95AC9329AC4BC9B5")) end
  end
  crc_table[byte] = value
end

local function crc64(range)
  local value, bytes = UInt64.max(), range:bytes()
  for i = 0, bytes:len() - 1 do
    value = value:rshift(8):bxor(crc_table[value:bxor(bytes:get_index(i)):lower() % 256])
  end
  return value
end

-- add shows consecutive fields, as far as the range holds them, and returns the offset after them.
local function add(tree, range, offset, list)
  for _, item in ipairs(list) do
    if offset + item.size <= range:len() then tree:add(item.declared, range(offset, item.size)) end
    offset = offset + item.size
  end
  return offset
end

local function inner(range, head, tail) return range(head, range:len() - head - tail) end

local function dissect_sai(tree, text, offset, open)
  if offset >= text:len() then return end
  local sai = tree:add(text(offset), "Safe application interface (SAI)")
  offset = add(sai, text, offset, sai_header)
  if open then offset = add(sai, text, offset, sai_codes) end
  if offset < text:len() then sai:add(payload.declared, text(offset)) end
end

-- dissect_sl and dissect_apl return the frame's name, and whether its CRC is bad.
local function dissect_sl(tree, frame, open)
  if frame:len() < SL_HEADER + CRC then return "short" end
  local sl, text = tree:add(frame, "Safety layer (SL)"), inner(frame, 0, CRC)
  local kind, offset = types[text(0, 1):uint()] or "unknown", add(sl, text, 0, sl_header)
  if kind == "DI" or kind == "RJ" then
    add(sl, text, offset, { kind == "DI" and cause or stranger })
  elseif kind ~= "unknown" then
    dissect_sai(tree, text, kind == "DT" and offset or add(sl, text, offset, greeting), open)
  end
  local sent = frame(text:len(), CRC)
  local bad = crc64(text) ~= sent:le_uint64()
  sl:add_le(crc.declared, sent)
  local status = sl:add(crc_status.declared, bad and "bad" or "good"):set_generated()
  if bad then status:add_expert_info(PI_CHECKSUM, PI_ERROR, "Bad CRC") end
  return kind, bad
end

local function dissect_apl(tree, frame)
  if frame:len() <= APL_HEADER + MAC then return "short" end
  local apl, text = tree:add(frame, "Access protection layer (APL)"), inner(frame, APL_HEADER, MAC)
  add(apl, frame, 0, apl_header)
  add(apl, frame, frame:len() - MAC, { mac })
  if frame(0, 8):uint64() == UInt64(0) then return dissect_sl(tree, text, true) end
  apl:add(ciphertext.declared, text)
  return "encrypted"
end

local function dissect_frame(tvb, pinfo, root)
  local frame = tvb()
  if frame:len() <= ALE_HEADER + ALE_TRAILER then return frame:len() end
  local tree, trailer = root:add(pvs, frame), frame(frame:len() - ALE_TRAILER)
  local ale = tree:add(frame, "Adaptation and redundancy layer (ALE)")
  add(ale, frame, 0, ale_header)
  add(ale, trailer, 0, ale_trailer)
  local dissect = frame(3, 1):uint() == 1 and dissect_apl or dissect_sl
  local kind, bad = dissect(tree, inner(frame, ALE_HEADER, ALE_TRAILER))
  tree:add(name.declared, kind):set_generated()
  pinfo.cols.protocol = "PVS"
  pinfo.cols.info = string.format("%s %d > %d, network %X, frame %s%s", kind, frame(4, 4):uint(),
    frame(8, 4):uint(), trailer(8, 1):uint(), tostring(trailer(0, 8):uint64()), bad and " [bad CRC]" or "")
  return frame:len()
end

local function frame_size(tvb, _, offset) return 2 + tvb(offset, 2):uint() end

local function starts_with_frame(tvb)
  if tvb:len() <= ALE_HEADER + ALE_TRAILER or tvb(2, 1):uint() ~= VERSION then return false end
  local size = frame_size(tvb, nil, 0)
  return size <= tvb:len() and tvb(size - 2, 2):uint() == SUFFIX
end

local function dissect_stream(tvb, _, root)
  dissect_tcp_pdus(tvb, root, 2, frame_size, dissect_frame)
  return tvb:len()
end

pvs.dissector = dissect_stream

pvs:register_heuristic("udp", function(tvb, pinfo, root)
  return starts_with_frame(tvb) and dissect_frame(tvb, pinfo, root) > 0
end)

pvs:register_heuristic("tcp", function(tvb, pinfo, root)
  if not starts_with_frame(tvb) then return false end
  pinfo.conversation = pvs
  return dissect_stream(tvb, pinfo, root) > 0 -- Through pvs.dissector it could not reassemble.
end)
